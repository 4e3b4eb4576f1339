#include "chromawalk/core/overlap/adjacency.hpp"

#include <algorithm>

#include "chromawalk/core/error.hpp"
#include "chromawalk/core/overlap/lists.hpp"

// The five representations of Epain (2022), "Overlap Graph for Assembling and Scaffolding Algorithms".
namespace chromawalk::overlap {
namespace {

/// Turns a successor of `vertex` into a predecessor of its reverse, and the other way round.
constexpr Arc mirror(Vertex vertex, Arc arc) {
    return {reverse(arc.vertex), arc.vertex == reverse(vertex) ? arc.edge : reverse(arc.edge)};
}

/// Calls `visit(from, to, edge)` for each direction of an overlap.
template <class Visit>
void for_each_direction(Vertex from, Vertex to, OverlapId overlap, Visit visit) {
    visit(from, to, 2 * overlap);
    if (to != reverse(from)) visit(reverse(to), reverse(from), 2 * overlap + 1);
}

template <class Decode>
void decode(const std::vector<Lists::Entry>& entries, std::vector<Arc>& arcs, Decode to_arc) {
    arcs.resize(entries.size());
    std::ranges::transform(entries, arcs.begin(), to_arc);
}

constexpr auto as_stored = [](Lists::Entry entry) { return Arc{entry.neighbour, entry.edge}; };

/// DGS: the successors of every oriented read.
class SuccessorGraph : public Adjacency {
public:
    void resize(ReadId reads) override { out_.resize(oriented(reads)); }

    void link(Vertex from, Vertex to, OverlapId overlap) override {
        for_each_direction(from, to, overlap, [&](Vertex u, Vertex v, EdgeId edge) {
            out_.add(u, {v, edge});
        });
    }

    void unlink(Vertex from, Vertex to, OverlapId overlap) override {
        for_each_direction(from, to, overlap, [&](Vertex u, Vertex, EdgeId edge) { out_.remove(u, edge); });
    }

    void successors(Vertex vertex, std::vector<Arc>& arcs) const override {
        decode(out_[vertex], arcs, as_stored);
    }

    std::optional<EdgeId> find(Vertex from, Vertex to) const override {
        const Lists::Entry* entry = out_.find(from, to);
        return entry == nullptr ? std::nullopt : std::optional(entry->edge);
    }

    void shrink() override { out_.shrink(); }
    std::uint64_t bytes() const override { return out_.bytes(); }

private:
    Lists out_;
};

/// DGA: the predecessors too, as in any directed graph.
class FullGraph final : public SuccessorGraph {
public:
    void resize(ReadId reads) override {
        SuccessorGraph::resize(reads);
        in_.resize(oriented(reads));
    }

    void link(Vertex from, Vertex to, OverlapId overlap) override {
        SuccessorGraph::link(from, to, overlap);
        for_each_direction(from, to, overlap, [&](Vertex u, Vertex v, EdgeId edge) {
            in_.add(v, {u, edge});
        });
    }

    void unlink(Vertex from, Vertex to, OverlapId overlap) override {
        SuccessorGraph::unlink(from, to, overlap);
        for_each_direction(from, to, overlap, [&](Vertex, Vertex v, EdgeId edge) { in_.remove(v, edge); });
    }

    void predecessors(Vertex vertex, std::vector<Arc>& arcs) const override {
        decode(in_[vertex], arcs, as_stored);
    }

    void shrink() override {
        SuccessorGraph::shrink();
        in_.shrink();
    }

    std::uint64_t bytes() const override { return SuccessorGraph::bytes() + in_.bytes(); }

private:
    Lists in_;
};

/// DGF: the successors and predecessors of forward reads only.
class ForwardGraph final : public Adjacency {
public:
    void resize(ReadId reads) override {
        out_.resize(reads);
        in_.resize(reads);
    }

    void link(Vertex from, Vertex to, OverlapId overlap) override {
        for_each_direction(from, to, overlap, [&](Vertex u, Vertex v, EdgeId edge) {
            if (!is_reverse(u)) out_.add(read_of(u), {v, edge});
            if (!is_reverse(v)) in_.add(read_of(v), {u, edge});
        });
    }

    void unlink(Vertex from, Vertex to, OverlapId overlap) override {
        for_each_direction(from, to, overlap, [&](Vertex u, Vertex v, EdgeId edge) {
            if (!is_reverse(u)) out_.remove(read_of(u), edge);
            if (!is_reverse(v)) in_.remove(read_of(v), edge);
        });
    }

    void successors(Vertex vertex, std::vector<Arc>& arcs) const override {
        neighbours(vertex, out_, in_, arcs);
    }
    void predecessors(Vertex vertex, std::vector<Arc>& arcs) const override {
        neighbours(vertex, in_, out_, arcs);
    }

    std::optional<EdgeId> find(Vertex from, Vertex to) const override {
        const Lists::Entry* entry =
            is_reverse(from) ? in_.find(read_of(from), reverse(to)) : out_.find(read_of(from), to);
        if (entry == nullptr) return std::nullopt;
        return is_reverse(from) ? mirror(reverse(from), as_stored(*entry)).edge : entry->edge;
    }

    void shrink() override {
        out_.shrink();
        in_.shrink();
    }

    std::uint64_t bytes() const override { return out_.bytes() + in_.bytes(); }

private:
    static void neighbours(Vertex vertex, const Lists& along, const Lists& against, std::vector<Arc>& arcs) {
        if (!is_reverse(vertex)) return decode(along[read_of(vertex)], arcs, as_stored);
        decode(against[read_of(vertex)], arcs,
               [&](Lists::Entry entry) { return mirror(reverse(vertex), as_stored(entry)); });
    }

    Lists out_;
    Lists in_;
};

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

void Adjacency::predecessors(Vertex vertex, std::vector<Arc>& arcs) const {
    successors(reverse(vertex), arcs);
    for (Arc& arc : arcs) arc = mirror(reverse(vertex), arc);
}

Representation representation_named(std::string_view name) {
    const auto index = std::ranges::find(representation_names, name) - representation_names.begin();
    if (index == std::ssize(representation_names)) throw Error("no representation is called '{}'", name);
    return static_cast<Representation>(index);
}

std::unique_ptr<Adjacency> make_adjacency(Representation representation) {
    switch (representation) {
        case Representation::dga:
            return std::make_unique<FullGraph>();
        case Representation::dgf:
            return std::make_unique<ForwardGraph>();
        case Representation::bg:
            return std::make_unique<BidirectedGraph>();
        case Representation::uga:
            return std::make_unique<EndGraph>();
        case Representation::dgs:
            break;
    }
    return std::make_unique<SuccessorGraph>();
}

}  // namespace chromawalk::overlap
