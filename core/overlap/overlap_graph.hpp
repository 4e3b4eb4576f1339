#pragma once

#include <algorithm>
#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include "chromawalk/core/overlap/adjacency.hpp"

namespace chromawalk::overlap {

struct Read {
    std::uint32_t label = 0;  ///< The caller's number for the read, which survives renumbering.
    std::uint32_t length = 0;

    friend constexpr bool operator==(Read, Read) = default;
};

/// The last `from_length` bases of `from` are the first `to_length` bases of `to`.
struct Overlap {
    Vertex from = 0;
    Vertex to = 0;
    std::uint32_t from_length = 0;
    std::uint32_t to_length = 0;

    [[nodiscard]] constexpr Overlap canonical() const {
        return is_canonical(from, to) ? *this : Overlap{reverse(to), reverse(from), to_length, from_length};
    }

    friend constexpr bool operator==(Overlap, Overlap) = default;
};

/// Oriented reads and their overlaps, in any representation.
/// Invariant: u -> v is an edge exactly if reverse(v) -> reverse(u) is, and no edge is there twice.
class OverlapGraph {
public:
    explicit OverlapGraph(Representation representation) : adjacency_(make_adjacency(representation)) {}

    [[nodiscard]] ReadId reads() const { return static_cast<ReadId>(reads_.size()); }
    [[nodiscard]] Vertex vertices() const { return oriented(reads()); }

    /// An overlap and its reverse count once.
    [[nodiscard]] std::uint64_t overlaps() const { return covered_.size() / 2 - unused_.size(); }

    [[nodiscard]] const Read& read(ReadId read) const { return reads_[read]; }
    [[nodiscard]] std::uint32_t length(Vertex vertex) const { return reads_[read_of(vertex)].length; }

    /// The bases of the edge's source that the overlap covers; reverse(edge) gives those of its target.
    [[nodiscard]] std::uint32_t covered(EdgeId edge) const { return covered_[edge]; }

    /// The bases of `from` that come before the overlap.
    [[nodiscard]] std::uint32_t offset(Vertex from, EdgeId edge) const {
        return length(from) - std::min(length(from), covered(edge));
    }

    /// Both replace the content of `arcs`, in an order that depends on the representation.
    void successors(Vertex vertex, std::vector<Arc>& arcs) const { adjacency_->successors(vertex, arcs); }
    void predecessors(Vertex vertex, std::vector<Arc>& arcs) const { adjacency_->predecessors(vertex, arcs); }

    /// In the same order for all representations: the longest overlap first.
    [[nodiscard]] std::vector<Arc> sorted_successors(Vertex vertex) const;

    [[nodiscard]] std::optional<EdgeId> find(Vertex from, Vertex to) const {
        return adjacency_->find(from, to);
    }

    ReadId add_read(Read read);

    /// Removes the read with its overlaps. The last read takes its number; overlaps keep theirs.
    void remove_read(ReadId read);

    /// Nothing, and no change, if the two already overlap. The number of a removed overlap is used again.
    std::optional<OverlapId> add_overlap(Overlap overlap);

    /// False if there is none.
    bool remove_overlap(Vertex from, Vertex to);

    void shrink() { adjacency_->shrink(); }

    /// Without the attributes, which are the same in all representations.
    [[nodiscard]] std::uint64_t adjacency_bytes() const { return adjacency_->bytes(); }

private:
    void link(Overlap overlap, OverlapId number);

    /// Calls `visit(overlap, number)` on each overlap of the read, after unlinking it.
    template <class Visit>
    void unlink_all(ReadId read, Visit visit);

    std::unique_ptr<Adjacency> adjacency_;
    std::vector<Read> reads_;
    std::vector<std::uint32_t> covered_;  // by edge
    std::vector<OverlapId> unused_;
};

}  // namespace chromawalk::overlap
