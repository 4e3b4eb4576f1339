#pragma once

#include <string>
#include <utility>

#include "chromawalk/core/bits/segments.hpp"
#include "chromawalk/core/error.hpp"
#include "chromawalk/core/kmer/kmer.hpp"

namespace chromawalk::kmer {

/// Paths through the de Bruijn graph that hold each k-mer once, spelled one after the other in one text.
class Paths {
public:
    /// One path: its bases in the text, and its k-mers.
    struct Path {
        Range text;
        Range nodes;

        [[nodiscard]] NodeId node_at(std::uint64_t position) const {
            return nodes.begin + (position - text.begin);
        }
        [[nodiscard]] std::uint64_t position_of(NodeId node) const {
            return text.begin + (node - nodes.begin);
        }
    };

    /// `starts` cuts `text` into paths.
    Paths(KmerSpec spec, Bases text, bits::Segments starts)
        : spec_(spec), text_(std::move(text)), starts_(std::move(starts)) {
        if (starts_.total() != text_.size()) throw Inconsistent("the paths do not cover their text");
    }

    [[nodiscard]] KmerSpec spec() const { return spec_; }
    [[nodiscard]] const Bases& text() const { return text_; }
    [[nodiscard]] const bits::Segments& starts() const { return starts_; }
    [[nodiscard]] std::uint64_t node_count() const { return text_.size() - overlap() * starts_.count(); }

    /// The path that contains a position of the text.
    [[nodiscard]] Path at_position(std::uint64_t position) const {
        const bits::Segments::Cursor path = starts_.find(position);
        const NodeId first = path.range().begin - overlap() * path.index();
        return {path.range(), {first, first + path.range().size() - overlap()}};
    }

    /// The path that contains a node. Takes a binary search.
    [[nodiscard]] Path at_node(NodeId node) const {
        for (Range left{0, text_.size()};;) {
            const Path middle = at_position(left.begin + left.size() / 2);
            if (middle.nodes.contains(node)) return middle;
            left = node < middle.nodes.begin ? Range{left.begin, middle.text.begin}
                                             : Range{middle.text.end, left.end};
        }
    }

    /// The sequence of consecutive `nodes` of `path`.
    [[nodiscard]] std::string spell(const Path& path, Range nodes) const {
        return text_.letters({path.position_of(nodes.begin), path.position_of(nodes.end) + overlap()});
    }

private:
    [[nodiscard]] std::uint64_t overlap() const { return spec_.k - 1; }

    KmerSpec spec_;
    Bases text_;
    bits::Segments starts_;
};

}  // namespace chromawalk::kmer
