#include "chromawalk/core/overlap/adjacency.hpp"

#include <algorithm>

#include "chromawalk/core/error.hpp"
#include "chromawalk/core/overlap/lists.hpp"
#include "chromawalk/core/overlap/undirected.hpp"

// The directed representations of Epain (2022), "Overlap Graph for Assembling and Scaffolding Algorithms".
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
            return make_bidirected_graph();
        case Representation::uga:
            return make_end_graph();
        case Representation::dgs:
            break;
    }
    return std::make_unique<SuccessorGraph>();
}

}  // namespace chromawalk::overlap
