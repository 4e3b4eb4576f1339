#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string_view>
#include <vector>

#include "chromawalk/core/index/index.hpp"

namespace chromawalk::index {

/// The maximal unitigs of an index's k-mers, and the overlaps of k - 1 bases between them.
struct CompactedGraph {
    /// The end of `from` overlaps the start of `to`; each is reverse complemented if its flag says so.
    /// A link and its reverse complement are listed once.
    struct Link {
        std::uint64_t from;
        bool from_reverse;
        std::uint64_t to;
        bool to_reverse;
    };

    /// Some positions of the index's text. Those of a unitig overlap by k - 1.
    struct Piece {
        Range text;
        bool reverse;
    };

    /// Unitig i is named i + 1 in files.
    [[nodiscard]] std::uint64_t unitig_count() const { return first_pieces.size() - 1; }

    /// Gives the letters of a unitig, a bounded number at a time.
    void spell(const kmer::Graph& graph, std::uint64_t unitig,
               const std::function<void(std::string_view letters)>& take) const;

    std::vector<Piece> pieces;
    std::vector<std::uint64_t> first_pieces{0};  // of each unitig, and the end
    std::vector<Link> links;
};

/// The memory of a compaction.
struct CompactionBudget {
    /// With its two ends and their links.
    static constexpr std::uint64_t bytes_per_piece = 256;

    /// For finding the junctions. The less it is, the more often the text is read.
    std::uint64_t search_bytes = ~std::uint64_t{0};

    /// Is told what the pieces are expected to take, and may throw.
    std::function<void(std::uint64_t bytes)> require = [](std::uint64_t) {};
};

/// Of the k-mers that have `label`, or of all.
[[nodiscard]] CompactedGraph compact(const Index& index,
                                     std::optional<annotation::Label> label = std::nullopt,
                                     const CompactionBudget& budget = {});

/// Of the k-mers of ascending ranges of nodes, each on one path.
[[nodiscard]] CompactedGraph compact(const kmer::Graph& graph, std::vector<Range> stretches,
                                     const CompactionBudget& budget);

}  // namespace chromawalk::index
