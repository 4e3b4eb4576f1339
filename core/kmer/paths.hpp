#pragma once

#include <optional>
#include <utility>

#include "chromawalk/core/bits/segments.hpp"
#include "chromawalk/core/kmer/kmer.hpp"

namespace chromawalk::kmer {

/// Paths through the de Bruijn graph that hold each k-mer once, spelled one after the other in one text.
/// This class knows where they start, and so which node starts at which position.
///
/// In the complete graph, all 4^k k-mers are nodes, numbered by their packed bases, and each is a path of its
/// own.
class Paths {
public:
    static constexpr unsigned max_complete_k = 15;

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

    /// `starts` cuts the text into paths. Without them, the graph is complete.
    Paths(KmerSpec spec, std::optional<bits::Segments> starts) : spec_(spec), starts_(std::move(starts)) {}

    [[nodiscard]] KmerSpec spec() const { return spec_; }
    [[nodiscard]] bool is_complete() const { return !starts_; }

    /// Whether every path has a k-mer. Reads all starts.
    [[nodiscard]] bool is_valid() const {
        return !starts_ || starts_->count() == 0 || starts_->shortest() >= spec_.k;
    }

    /// The path that contains a position of the text; not in a complete graph.
    [[nodiscard]] Path at_position(std::uint64_t position) const {
        const bits::Segments::Cursor path = starts_->find(position);
        const NodeId first = path.range().begin - overlap() * path.index();
        return {path.range(), {first, first + path.range().size() - overlap()}};
    }

    /// The path that contains a node. It takes a binary search, unless that is `near` or the path after it.
    [[nodiscard]] Path at_node(NodeId node, const Path& near = {}) const {
        if (is_complete()) return {{}, {node, node + 1}};
        if (near.nodes.contains(node)) return near;
        if (near.nodes.end == node) return at_position(near.text.end);
        const auto ends_after_node = [&](std::uint64_t position) {
            return at_position(position).nodes.end > node;
        };
        return at_position(Range{0, starts_->total()}.first_where(ends_after_node));
    }

    /// The positions that spell consecutive `nodes` of `path`.
    [[nodiscard]] Range text_of(const Path& path, Range nodes) const {
        return {path.position_of(nodes.begin), path.position_of(nodes.end) + overlap()};
    }

private:
    [[nodiscard]] std::uint64_t overlap() const { return spec_.k - 1; }

    KmerSpec spec_;
    std::optional<bits::Segments> starts_;
};

}  // namespace chromawalk::kmer
