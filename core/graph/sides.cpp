#include "chromawalk/core/graph/sides.hpp"

#include <cstddef>
#include <span>

#include "chromawalk/core/graph/derive.hpp"

namespace chromawalk::graph {
namespace {

/// Observations that would each fit the sides about half of the time in a graph that has none.
struct SideEvidence {
    std::uint64_t trials = 0;
    std::uint64_t failures = 0;

    [[nodiscard]] bool convinces() const { return trials >= 10 && failures <= trials / 10; }
};

/// Two colours, as signs, that alternate along a breadth-first tree of each component.
struct TwoColouring {
    std::vector<double> signs;       // 0 for a node without an edge
    std::vector<Node> component_of;  // in the order of `roots`
    std::vector<Node> roots;         // the lowest node of each component that has an edge
    std::uint64_t tree_edges = 0;

    [[nodiscard]] bool differ(Node a, Node b) const { return (signs[a] > 0) != (signs[b] > 0); }
    [[nodiscard]] bool differs_from_root(Node node) const { return differ(node, roots[component_of[node]]); }
};

TwoColouring colour_by_search(const Graph& undirected) {
    TwoColouring colours{
        std::vector<double>(undirected.nodes()), std::vector(undirected.nodes(), no_node), {}};
    std::vector<Node> queue;
    std::vector<Node> buffer;
    for (Node root = 0; root < undirected.nodes(); ++root) {
        if (colours.signs[root] != 0 ||
            undirected.out_degree(root) == (undirected.has_arc(root, root) ? 1 : 0))
            continue;
        colours.signs[root] = 1;
        queue.assign(1, root);
        for (std::size_t next = 0; next < queue.size(); ++next) {
            const Node node = queue[next];
            colours.component_of[node] = static_cast<Node>(colours.roots.size());
            for (const Node other : undirected.neighbours(node, buffer)) {
                if (colours.signs[other] != 0) continue;
                colours.signs[other] = -colours.signs[node];
                queue.push_back(other);
            }
        }
        colours.roots.push_back(root);
        colours.tree_edges += queue.size() - 1;
    }
    return colours;
}

/// One edge within a side gives the wrong colour to the whole subtree below it. Setting each node against the
/// mean of its neighbours is a power iteration, which tends to the split that most edges cross.
void relax_colours(const Graph& undirected, std::vector<double>& signs) {
    constexpr unsigned sweeps = 30;
    std::vector<Node> buffer;
    for (unsigned sweep = 0; sweep < sweeps; ++sweep) {
        for (Node node = 0; node < undirected.nodes(); ++node) {
            const std::span<const Node> neighbours = undirected.neighbours(node, buffer);
            double sum = 0;
            for (const Node other : neighbours) sum += other == node ? 0 : signs[other];
            if (sum != 0) signs[node] = -sum / static_cast<double>(neighbours.size());
        }
    }
}

/// Each edge outside the trees closes a cycle, which is even or odd.
SideEvidence test_cycles(const Graph& undirected, const TwoColouring& colours) {
    SideEvidence cycles{undirected.edges() - undirected.loops() - colours.tree_edges};
    undirected.for_each_edge(undirected.owned(), [&](Edge edge, Arc) {
        if (edge.source != edge.target && !colours.differ(edge.source, edge.target)) ++cycles.failures;
    });
    return cycles;
}

/// Nodes are numbered by first mention, so one that is lower than all its neighbours stood in the first
/// column. If the columns are the sides, all such nodes of a component have one colour.
SideEvidence test_columns(const Graph& undirected, const TwoColouring& colours) {
    SideEvidence columns;
    std::vector<Node> buffer;
    for (Node node = 0; node < undirected.nodes(); ++node) {
        const Node component = colours.component_of[node];
        if (component == no_node || colours.roots[component] == node) continue;
        if (undirected.neighbours(node, buffer).front() < node) continue;
        ++columns.trials;
        if (colours.differs_from_root(node)) ++columns.failures;
    }
    return columns;
}

std::optional<Sides> sides_by_colour(const Graph& undirected) {
    TwoColouring colours = colour_by_search(undirected);
    SideEvidence cycles = test_cycles(undirected, colours);
    if (cycles.failures > 0) {
        relax_colours(undirected, colours.signs);
        cycles = test_cycles(undirected, colours);
        if (!cycles.convinces()) return std::nullopt;
    }
    const bool by_columns = test_columns(undirected, colours).convinces();
    Sides sides{.of_node = std::vector<std::uint32_t>(undirected.nodes()),
                .alignment = by_columns ? Sides::Alignment::columns : Sides::Alignment::none,
                .components = colours.roots.size(),
                .exceptions = cycles.failures,
                .beyond_chance = by_columns || cycles.convinces()};
    for (Node node = 0; node < undirected.nodes(); ++node) {
        const Node component = colours.component_of[node];
        if (component != no_node)
            sides.of_node[node] =
                (by_columns ? 0 : 2 * component) + (colours.differs_from_root(node) ? 2 : 1);
    }
    return sides;
}

std::optional<Sides> sides_by_direction(const Graph& graph) {
    std::vector<std::int64_t> surplus(graph.nodes());  // of edges out over edges in
    Sides sides{.of_node = std::vector<std::uint32_t>(graph.nodes()),
                .alignment = Sides::Alignment::direction};
    graph.for_each_edge(graph.owned(), [&](Edge edge, Arc) {
        if (edge.source == edge.target) return;
        sides.of_node[edge.source] = ++surplus[edge.source] > 0 ? 1 : 2;
        sides.of_node[edge.target] = --surplus[edge.target] > 0 ? 1 : 2;
    });
    graph.for_each_edge(graph.owned(), [&](Edge edge, Arc) {
        if (edge.source != edge.target && sides.of_node[edge.source] >= sides.of_node[edge.target])
            ++sides.exceptions;
    });
    sides.beyond_chance = SideEvidence{graph.edges() - graph.loops(), sides.exceptions}.convinces();
    if (sides.exceptions > 0 && !sides.beyond_chance) return std::nullopt;
    return sides;
}

}  // namespace

std::optional<Sides> find_sides(const Graph& graph, const Workers& workers) {
    if (graph.directed()) {
        if (std::optional<Sides> sides = sides_by_direction(graph)) return sides;
    }
    return sides_by_colour(*Undirected(graph, workers));
}

}  // namespace chromawalk::graph
