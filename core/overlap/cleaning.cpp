#include "chromawalk/core/overlap/cleaning.hpp"

#include <algorithm>
#include <map>
#include <optional>
#include <set>
#include <utility>

namespace chromawalk::overlap {
namespace {

using Edge = std::pair<Vertex, Vertex>;

std::size_t out_degree(const OverlapGraph& graph, Vertex vertex) {
    std::vector<Arc> arcs;
    graph.successors(vertex, arcs);
    return arcs.size();
}

std::size_t in_degree(const OverlapGraph& graph, Vertex vertex) {
    return out_degree(graph, reverse(vertex));
}

std::uint64_t remove_all(OverlapGraph& graph, const std::vector<Edge>& edges) {
    std::uint64_t removed = 0;
    for (const auto& [from, to] : edges) removed += graph.remove_overlap(from, to) ? 1 : 0;
    return removed;
}

/// Cuts reads off at once, but removes them only at the end of a pass, so that numbers hold during it.
class Removal {
public:
    explicit Removal(OverlapGraph& graph) : graph_(&graph), marked_(graph.reads()) {}

    [[nodiscard]] bool has(Vertex vertex) const { return marked_[read_of(vertex)]; }

    void add(Vertex vertex) {
        marked_[read_of(vertex)] = true;
        for (const Vertex from : {vertex, reverse(vertex)}) {
            for (const Arc arc : graph_->sorted_successors(from)) graph_->remove_overlap(from, arc.vertex);
        }
    }

    void finish() {
        for (ReadId read = graph_->reads(); read-- > 0;) {
            if (marked_[read]) graph_->remove_read(read);
        }
    }

private:
    OverlapGraph* graph_;
    std::vector<bool> marked_;
};

/// The tip that starts at `start`; empty if there is none.
std::vector<Vertex> tip_from(const OverlapGraph& graph, Vertex start, unsigned max_reads) {
    if (in_degree(graph, start) > 0) return {};
    std::vector<Arc> next;
    for (std::vector<Vertex> tip{start}; tip.size() <= max_reads; tip.push_back(next.front().vertex)) {
        graph.successors(tip.back(), next);
        if (std::ranges::all_of(next, [&](Arc arc) { return in_degree(graph, arc.vertex) > 1; })) return tip;
        if (next.size() > 1) break;
    }
    return {};
}

struct Bubble {
    struct Visit {
        Vertex parent = 0;  // on the way with the most reads
        std::uint32_t reads = 0;
        std::uint64_t distance = 0;  // the shortest
        std::size_t unseen_edges = 0;
    };

    Vertex sink = 0;
    std::map<Vertex, Visit> visits;
    std::vector<Edge> edges;
};

/// Visits vertices in topological order, until one alone is left open.
std::optional<Bubble> bubble_from(const OverlapGraph& graph, Vertex source, unsigned max_bases) {
    if (out_degree(graph, source) < 2) return std::nullopt;
    Bubble bubble;
    bubble.visits[source] = {};
    std::vector<Vertex> ready{source};
    std::size_t waiting = 0;
    do {
        const Vertex from = ready.back();
        ready.pop_back();
        const Bubble::Visit here = bubble.visits[from];
        const std::vector<Arc> arcs = graph.sorted_successors(from);
        if (arcs.empty()) return std::nullopt;
        for (const auto [to, edge] : arcs) {
            const std::uint64_t distance = here.distance + graph.offset(from, edge);
            if (to == source || bubble.visits.contains(reverse(to)) || distance > max_bases)
                return std::nullopt;
            const auto [entry, is_new] = bubble.visits.try_emplace(to);
            Bubble::Visit& there = entry->second;
            if (is_new) {
                there = {from, 0, distance, in_degree(graph, to)};
                ++waiting;
            }
            if (here.reads + 1 > there.reads) {
                there.parent = from;
                there.reads = here.reads + 1;
            }
            there.distance = std::min(there.distance, distance);
            bubble.edges.emplace_back(from, to);
            if (--there.unseen_edges == 0) {
                ready.push_back(to);
                --waiting;
            }
        }
        if (ready.empty()) return std::nullopt;
    } while (ready.size() > 1 || waiting > 0);
    bubble.sink = ready.front();
    return bubble;
}

}  // namespace

std::uint64_t reduce_transitive(OverlapGraph& graph, unsigned fuzz) {
    enum class Mark : std::uint8_t { none, direct, implied };
    std::vector<Mark> marks(graph.vertices());
    std::vector<Edge> implied;
    std::vector<Arc> onward;
    for (Vertex from = 0; from < graph.vertices(); ++from) {
        const std::vector<Arc> arcs = graph.sorted_successors(from);
        if (arcs.size() < 2) continue;
        for (const Arc arc : arcs) marks[arc.vertex] = Mark::direct;
        const std::uint64_t reach = std::uint64_t{graph.offset(from, arcs.back().edge)} + fuzz;
        for (const auto [via, edge] : arcs) {
            if (marks[via] != Mark::direct || via == from) continue;
            graph.successors(via, onward);
            for (const Arc arc : onward) {
                if (marks[arc.vertex] == Mark::direct && arc.vertex != via &&
                    graph.offset(from, edge) + graph.offset(via, arc.edge) <= reach) {
                    marks[arc.vertex] = Mark::implied;
                }
            }
        }
        for (const Arc arc : arcs) {
            if (std::exchange(marks[arc.vertex], Mark::none) == Mark::implied)
                implied.emplace_back(from, arc.vertex);
        }
    }
    return remove_all(graph, implied);
}

std::uint64_t clip_tips(OverlapGraph& graph, unsigned max_reads) {
    // Short tips go first: of two at the end of a path, the longer one then is that end.
    std::vector<std::pair<std::size_t, Vertex>> starts;
    for (Vertex start = 0; start < graph.vertices(); ++start) {
        if (const std::size_t reads = tip_from(graph, start, max_reads).size())
            starts.emplace_back(reads, start);
    }
    std::ranges::sort(starts);

    Removal removal(graph);
    std::uint64_t tips = 0;
    for (const auto& [reads, start] : starts) {
        if (removal.has(start)) continue;
        const std::vector<Vertex> tip = tip_from(graph, start, max_reads);
        for (const Vertex vertex : tip) removal.add(vertex);
        tips += tip.empty() ? 0 : 1;
    }
    removal.finish();
    return tips;
}

std::uint64_t pop_bubbles(OverlapGraph& graph, unsigned max_bases) {
    Removal removal(graph);
    std::uint64_t bubbles = 0;
    for (Vertex source = 0; source < graph.vertices(); ++source) {
        const std::optional<Bubble> bubble = bubble_from(graph, source, max_bases);
        if (!bubble) continue;
        std::set<Vertex> kept{source};
        for (Vertex vertex = bubble->sink; vertex != source; vertex = bubble->visits.at(vertex).parent)
            kept.insert(vertex);
        for (const auto& [from, to] : bubble->edges) {
            if (!kept.contains(to)) {
                removal.add(to);
            } else if (bubble->visits.at(to).parent != from) {
                graph.remove_overlap(from, to);
            }
        }
        ++bubbles;
    }
    removal.finish();
    return bubbles;
}

std::uint64_t drop_weak_overlaps(OverlapGraph& graph, double ratio) {
    std::vector<Edge> weak;
    for (Vertex from = 0; from < graph.vertices(); ++from) {
        const std::vector<Arc> arcs = graph.sorted_successors(from);
        for (const auto [to, edge] : arcs) {
            if (graph.covered(edge) < ratio * graph.covered(arcs.front().edge)) weak.emplace_back(from, to);
        }
    }
    return remove_all(graph, weak);
}

std::uint64_t drop_bridges(OverlapGraph& graph) {
    const auto only_joins = [&](Vertex vertex) {
        const std::vector<Arc> arcs = graph.sorted_successors(vertex);
        return arcs.size() == 1 && in_degree(graph, arcs.front().vertex) > 1;
    };
    Removal removal(graph);
    std::uint64_t bridges = 0;
    for (ReadId read = 0; read < graph.reads(); ++read) {
        if (!only_joins(oriented(read)) || !only_joins(oriented(read, true))) continue;
        removal.add(oriented(read));
        ++bridges;
    }
    removal.finish();
    return bridges;
}

Cleaned clean(OverlapGraph& graph, const CleaningRules& rules) {
    Cleaned cleaned;
    const auto tidy = [&] {
        for (ReadId before = 0; std::exchange(before, graph.reads()) != graph.reads();) {
            cleaned.tips += clip_tips(graph, rules.max_tip);
            cleaned.bubbles += pop_bubbles(graph, rules.max_bubble);
        }
    };
    cleaned.transitive = reduce_transitive(graph, rules.fuzz);
    tidy();
    // The bar rises in steps, as tidying often settles a fork that a higher bar would cut wrongly.
    for (const double share : {0.625, 0.75, 0.875}) {
        cleaned.weak += drop_weak_overlaps(graph, share * rules.weak_ratio);
        tidy();
    }
    if (rules.max_tip > 0) cleaned.bridges = drop_bridges(graph);
    tidy();
    cleaned.weak += drop_weak_overlaps(graph, rules.weak_ratio);
    tidy();
    return cleaned;
}

}  // namespace chromawalk::overlap
