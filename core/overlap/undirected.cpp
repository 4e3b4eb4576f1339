#include "chromawalk/core/overlap/undirected.hpp"

#include <algorithm>

#include "chromawalk/core/overlap/lists.hpp"

namespace chromawalk::overlap {
namespace {

/// BG: one list of (read, overlap) for each unoriented read, and two bits for each overlap: whether its
/// canonical direction leaves the lower read reversed, and whether the orientations of the two differ.
class BidirectedGraph final : public Adjacency {
public:
    void resize(ReadId reads) override { neighbours_.resize(reads); }

    void link(Vertex from, Vertex to, OverlapId overlap) override {
        if (bits_.size() <= 2 * overlap) bits_.resize(2 * overlap + 2);
        bits_[2 * overlap] = is_reverse(from);
        bits_[2 * overlap + 1] = is_reverse(from) != is_reverse(to);
        neighbours_.add(read_of(from), {read_of(to), overlap});
        if (read_of(from) != read_of(to)) neighbours_.add(read_of(to), {read_of(from), overlap});
    }

    void unlink(Vertex from, Vertex to, OverlapId overlap) override {
        neighbours_.remove(read_of(from), overlap);
        if (read_of(from) != read_of(to)) neighbours_.remove(read_of(to), overlap);
    }

    void successors(Vertex vertex, std::vector<Arc>& arcs) const override {
        arcs.clear();
        for (const Lists::Entry entry : neighbours_[read_of(vertex)]) {
            if (const std::optional<Arc> arc = leaving(vertex, entry)) arcs.push_back(*arc);
        }
    }

    std::optional<EdgeId> find(Vertex from, Vertex to) const override {
        for (const Lists::Entry entry : neighbours_[read_of(from)]) {
            if (entry.neighbour != read_of(to)) continue;
            if (const std::optional<Arc> arc = leaving(from, entry); arc && arc->vertex == to)
                return arc->edge;
        }
        return std::nullopt;
    }

    void shrink() override {
        neighbours_.shrink();
        bits_.shrink_to_fit();
    }

    std::uint64_t bytes() const override { return neighbours_.bytes() + bits_.capacity() / 8; }

private:
    /// Nothing if the overlap is at the other end of the read.
    std::optional<Arc> leaving(Vertex vertex, Lists::Entry entry) const {
        const EdgeId edge = 2 * entry.edge;
        const Vertex from = oriented(std::min(read_of(vertex), entry.neighbour), bits_[edge]);
        const Vertex to =
            oriented(std::max(read_of(vertex), entry.neighbour), bits_[edge] != bits_[edge + 1]);
        if (vertex == from) return Arc{to, edge};
        if (vertex == reverse(to)) return Arc{reverse(from), reverse(edge)};
        return std::nullopt;
    }

    Lists neighbours_;
    std::vector<bool> bits_;
};

/// UGA: an undirected graph on the ends of reads. An end has the number of the vertex that leaves by it, a
/// list of (end, overlap), and a read-edge to the other end of its read.
class EndGraph final : public Adjacency {
public:
    void resize(ReadId reads) override {
        overlaps_.resize(oriented(reads));
        for (auto end = static_cast<Vertex>(other_end_.size()); end < oriented(reads); ++end) {
            other_end_.push_back(reverse(end));
        }
        other_end_.resize(oriented(reads));
    }

    void link(Vertex from, Vertex to, OverlapId overlap) override {
        const Vertex entrance = other_end_[to];
        overlaps_.add(from, {entrance, overlap});
        if (entrance != from) overlaps_.add(entrance, {from, overlap});
    }

    void unlink(Vertex from, Vertex to, OverlapId overlap) override {
        overlaps_.remove(from, overlap);
        if (other_end_[to] != from) overlaps_.remove(other_end_[to], overlap);
    }

    void successors(Vertex vertex, std::vector<Arc>& arcs) const override {
        decode(overlaps_[vertex], arcs, [&](Lists::Entry entry) {
            return Arc{other_end_[entry.neighbour], edge_from(vertex, entry)};
        });
    }

    std::optional<EdgeId> find(Vertex from, Vertex to) const override {
        const Lists::Entry* entry = overlaps_.find(from, other_end_[to]);
        return entry == nullptr ? std::nullopt : std::optional(edge_from(from, *entry));
    }

    void shrink() override {
        overlaps_.shrink();
        other_end_.shrink_to_fit();
    }

    std::uint64_t bytes() const override {
        return overlaps_.bytes() + other_end_.capacity() * sizeof(Vertex);
    }

private:
    static EdgeId edge_from(Vertex end, Lists::Entry entry) {
        return 2 * entry.edge + (end > entry.neighbour ? 1 : 0);
    }

    Lists overlaps_;
    std::vector<Vertex> other_end_;
};

}  // namespace

std::unique_ptr<Adjacency> make_bidirected_graph() {
    return std::make_unique<BidirectedGraph>();
}

std::unique_ptr<Adjacency> make_end_graph() {
    return std::make_unique<EndGraph>();
}

}  // namespace chromawalk::overlap
