#include "chromawalk/core/overlap/overlap_graph.hpp"

#include <utility>

#include "chromawalk/core/error.hpp"

namespace chromawalk::overlap {
namespace {

constexpr std::uint32_t max_count = (1U << 31) - 1;

}  // namespace

std::vector<Arc> OverlapGraph::sorted_successors(Vertex vertex) const {
    std::vector<Arc> arcs;
    successors(vertex, arcs);
    std::ranges::sort(arcs, {}, [&](Arc arc) { return std::pair(~covered(arc.edge), arc.vertex); });
    return arcs;
}

ReadId OverlapGraph::add_read(Read read) {
    if (reads() == max_count) throw Error("an overlap graph holds at most {} reads", max_count);
    reads_.push_back(read);
    adjacency_->resize(reads());
    return reads() - 1;
}

template <class Visit>
void OverlapGraph::unlink_all(ReadId read, Visit visit) {
    std::vector<Arc> arcs;
    for (const Vertex from : {oriented(read), oriented(read, true)}) {
        successors(from, arcs);
        for (const auto [to, edge] : arcs) {
            const Overlap overlap = Overlap{from, to, covered(edge), covered(reverse(edge))}.canonical();
            adjacency_->unlink(overlap.from, overlap.to, edge / 2);
            visit(overlap, edge / 2);
        }
    }
}

void OverlapGraph::remove_read(ReadId read) {
    const auto earlier = std::ssize(unused_);
    unlink_all(read, [&](Overlap, OverlapId number) { unused_.push_back(number); });
    // Later overlaps must get the same numbers in every representation.
    std::sort(unused_.begin() + earlier, unused_.end());

    const ReadId last = reads() - 1;
    const auto renumbered = [&](Vertex vertex) {
        return read_of(vertex) == last ? oriented(read, is_reverse(vertex)) : vertex;
    };
    unlink_all(last, [&](Overlap overlap, OverlapId number) {
        link({renumbered(overlap.from), renumbered(overlap.to), overlap.from_length, overlap.to_length},
             number);
    });
    reads_[read] = reads_[last];
    reads_.pop_back();
    adjacency_->resize(reads());
}

std::optional<OverlapId> OverlapGraph::add_overlap(Overlap overlap) {
    if (find(overlap.from, overlap.to)) return std::nullopt;
    if (unused_.empty()) {
        if (overlaps() == max_count) throw Error("an overlap graph holds at most {} overlaps", max_count);
        unused_.push_back(static_cast<OverlapId>(overlaps()));
        covered_.resize(covered_.size() + 2);
    }
    const OverlapId number = unused_.back();
    unused_.pop_back();
    link(overlap, number);
    return number;
}

bool OverlapGraph::remove_overlap(Vertex from, Vertex to) {
    const Overlap overlap = Overlap{from, to}.canonical();
    const std::optional<EdgeId> edge = find(overlap.from, overlap.to);
    if (!edge) return false;
    adjacency_->unlink(overlap.from, overlap.to, *edge / 2);
    unused_.push_back(*edge / 2);
    return true;
}

void OverlapGraph::link(Overlap overlap, OverlapId number) {
    overlap = overlap.canonical();
    adjacency_->link(overlap.from, overlap.to, number);
    covered_[2 * number] = overlap.from_length;
    covered_[2 * number + 1] = overlap.to_length;
}

}  // namespace chromawalk::overlap
