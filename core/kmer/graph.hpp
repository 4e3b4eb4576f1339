#pragma once

#include <string>
#include <string_view>

#include "chromawalk/core/bits/segments.hpp"
#include "chromawalk/core/block_cache.hpp"
#include "chromawalk/core/kmer/dictionary.hpp"
#include "chromawalk/core/workers.hpp"

namespace chromawalk::kmer {

/// A block of the text with its margins, and the paths in them.
struct PathBlock {
    [[nodiscard]] Range around() const { return paths.numbers(); }
    [[nodiscard]] std::uint64_t bytes() const { return bases.size() / 4 + paths.bytes(); }

    Bases bases;  // of around()
    bits::Segments paths;
};

/// Paths through the de Bruijn graph that hold each k-mer once, spelled one after the other in one text, and
/// the dictionary that leads into it. The k-mer at position p of path i is node p - (k - 1) i.
///
/// In the complete graph, all 4^k k-mers are nodes, numbered by their packed bases, and each is a path of its
/// own. Its text is not stored, and it needs no dictionary.
struct Graph {
    static constexpr unsigned max_complete_k = 15;

    /// The bases at some positions of the text; in a complete graph, within one k-mer.
    [[nodiscard]] Bases bases(Range positions) const;

    /// Makes some blocks of the dictionary from the text, for an index that does not store it. The less
    /// working memory it is given, the more often it reads the text.
    void build_dictionary(Range blocks, std::uint64_t working_bytes, const Workers& workers);

    KmerSpec spec;
    bool complete;
    DictionaryShape shape;
    BlockCache<PathBlock> text;         // by position
    BlockCache<Dictionary> dictionary;  // by bucket
};

/// Leads from nodes to their places in the text; quickly if they ascend. One thread's.
class PathCursor {
public:
    static constexpr std::uint64_t piece_nodes = 1U << 16;

    explicit PathCursor(const Graph& graph) : graph_(graph), blocks_(graph.text) {}

    /// Where a node's k-mer starts. Consecutive nodes have consecutive positions just if they lie on one
    /// path.
    [[nodiscard]] std::uint64_t position_of(NodeId node) {
        if (!piece_.contains(node)) seek(node);
        return position_ + (node - piece_.begin);
    }

    /// The nodes from `node` to the end of its path, or some of them.
    [[nodiscard]] Range rest_of_path(NodeId node) {
        if (!piece_.contains(node)) seek(node);
        return {node, piece_.end};
    }

    /// The sequence of consecutive nodes of one path.
    [[nodiscard]] std::string spell(Range nodes);

    /// The same in pieces, one for each block of `piece_nodes` from the first node on.
    template <class Take>
    void spell_in_pieces(Range nodes, Take take) {
        for (std::uint64_t piece = 0; piece < divide_up(nodes.size(), piece_nodes); ++piece) {
            const std::string letters = spell(nodes.block(piece, piece_nodes));
            take(std::string_view(letters).substr(piece == 0 ? 0 : graph_.spec.k - 1));
        }
    }

private:
    void seek(NodeId node);
    [[nodiscard]] NodeId first_node_of(std::size_t block);

    const Graph& graph_;
    BlockCursor<PathBlock> blocks_;
    std::size_t block_ = 0;
    std::uint64_t path_ = 0;
    Range block_nodes_;
    Range piece_;  // the nodes of that path which start in that block
    std::uint64_t position_ = 0;
};

}  // namespace chromawalk::kmer
