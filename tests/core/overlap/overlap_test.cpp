#include <map>
#include <random>
#include <set>

#include <gmock/gmock.h>

#include "chromawalk/core/overlap/cleaning.hpp"
#include "chromawalk/core/overlap/hit.hpp"
#include "chromawalk/core/overlap/walks.hpp"

namespace chromawalk::overlap {
namespace {

using testing::ElementsAre;
using Edge = std::pair<Vertex, Vertex>;

/// Both directions of every overlap, with the bases covered at either end.
struct PlainGraph {
    std::vector<Read> reads;
    std::map<Edge, std::pair<std::uint32_t, std::uint32_t>> edges;

    bool add(Overlap overlap) {
        const bool is_new =
            edges.try_emplace({overlap.from, overlap.to}, overlap.from_length, overlap.to_length).second;
        edges.try_emplace({reverse(overlap.to), reverse(overlap.from)}, overlap.to_length,
                          overlap.from_length);
        return is_new;
    }

    bool remove(Vertex from, Vertex to) {
        return edges.erase({from, to}) + edges.erase({reverse(to), reverse(from)}) > 0;
    }

    void remove_read(ReadId read) {
        const auto moved = [&](Vertex v) {
            return read_of(v) + 1 == reads.size() ? oriented(read, is_reverse(v)) : v;
        };
        for (const auto& [edge, lengths] : std::exchange(edges, {})) {
            if (read_of(edge.first) != read && read_of(edge.second) != read)
                edges[{moved(edge.first), moved(edge.second)}] = lengths;
        }
        reads[read] = reads.back();
        reads.pop_back();
    }
};

void expect_same(const OverlapGraph& graph, const PlainGraph& plain, const OverlapGraph& peer) {
    ASSERT_EQ(graph.reads(), plain.reads.size());
    decltype(plain.edges) by_successors;
    decltype(plain.edges) by_predecessors;
    std::set<OverlapId> numbers;
    std::size_t listed = 0;
    std::vector<Arc> arcs;
    for (Vertex vertex = 0; vertex < graph.vertices(); ++vertex) {
        ASSERT_EQ(graph.read(read_of(vertex)), plain.reads[read_of(vertex)]);
        ASSERT_EQ(graph.sorted_successors(vertex), peer.sorted_successors(vertex));
        graph.successors(vertex, arcs);
        listed += arcs.size();
        for (const auto [to, edge] : arcs) {
            by_successors[{vertex, to}] = {graph.covered(edge), graph.covered(reverse(edge))};
            numbers.insert(edge / 2);
            ASSERT_EQ(graph.find(vertex, to), edge);
        }
        graph.predecessors(vertex, arcs);
        listed += arcs.size();
        for (const auto [from, edge] : arcs)
            by_predecessors[{from, vertex}] = {graph.covered(edge), graph.covered(reverse(edge))};
        for (Vertex to = 0; to < graph.vertices(); ++to)
            ASSERT_EQ(graph.find(vertex, to).has_value(), plain.edges.contains({vertex, to}));
    }
    ASSERT_EQ(by_successors, plain.edges);
    ASSERT_EQ(by_predecessors, plain.edges);
    ASSERT_EQ(listed, 2 * plain.edges.size());
    ASSERT_EQ(graph.overlaps(), numbers.size());
}

TEST(OverlapGraph, AllRepresentationsFollowThePlainGraphThroughRandomEdits) {
    for (unsigned seed = 0; seed < 30; ++seed) {
        SCOPED_TRACE(seed);
        std::mt19937 random(seed);
        const auto below = [&](std::size_t limit) { return static_cast<std::uint32_t>(random() % limit); };
        PlainGraph plain;
        std::vector<OverlapGraph> graphs;
        graphs.reserve(representation_names.size());
        for (const std::string_view name : representation_names)
            graphs.emplace_back(representation_named(name));
        for (std::uint32_t step = 0; step < 300; ++step) {
            const std::uint32_t action = below(20);
            // With so few reads, many overlaps join a read to itself or to its reverse.
            if (plain.reads.empty() || (action < 3 && plain.reads.size() < 2 + seed % 8)) {
                plain.reads.push_back({step, 1000 + step});
                for (OverlapGraph& graph : graphs) graph.add_read(plain.reads.back());
                continue;
            }
            const Overlap overlap{below(2 * plain.reads.size()), below(2 * plain.reads.size()), below(900),
                                  below(900)};
            if (action < 14) {
                const bool added = plain.add(overlap);
                for (OverlapGraph& graph : graphs) ASSERT_EQ(graph.add_overlap(overlap).has_value(), added);
            } else if (action < 19) {
                const bool removed = plain.remove(overlap.from, overlap.to);
                for (OverlapGraph& graph : graphs)
                    ASSERT_EQ(graph.remove_overlap(overlap.from, overlap.to), removed);
            } else {
                plain.remove_read(read_of(overlap.from));
                for (OverlapGraph& graph : graphs) graph.remove_read(read_of(overlap.from));
            }
            for (const OverlapGraph& graph : graphs)
                ASSERT_NO_FATAL_FAILURE(expect_same(graph, plain, graphs.front()));
        }
    }
}

TEST(OverlapHit, IsClassifiedOnBothStrands) {
    const auto of = [](bool opposite, Interval query, Interval target) {
        return classify({0, oriented(1, opposite), query, target}, 9000, 8000, {});
    };
    EXPECT_EQ(of(false, {6000, 8990}, {20, 3000}).overlap, (Overlap{0, 2, 3020, 3010}));
    EXPECT_EQ(of(false, {0, 3000}, {5000, 8000}).overlap, (Overlap{1, 3, 3000, 3000}));
    EXPECT_EQ(of(true, {6000, 9000}, {5000, 8000}).overlap, (Overlap{0, 3, 3000, 3000}));
    EXPECT_EQ(of(true, {0, 3000}, {0, 3000}).overlap, (Overlap{1, 2, 3000, 3000}));
    for (const bool opposite : {false, true}) {
        EXPECT_EQ(of(opposite, {500, 8400}, {50, 7950}).kind, HitKind::target_contained);
        EXPECT_EQ(of(opposite, {3000, 6000}, {3000, 6000}).kind, HitKind::internal);
    }
    EXPECT_EQ(classify({0, 2, {0, 50}, {0, 50}}, 50, 50, {}).kind, HitKind::target_contained);
    EXPECT_EQ(classify({1, 0, {0, 50}, {0, 50}}, 50, 50, {}).kind, HitKind::query_contained);
}

TEST(OverlapHit, ClippingCutsBothReadsAlike) {
    const Hit rest = clip({0, 3, {100, 600}, {200, 700}}, {150, 1000}, {220, 1000}).value();
    EXPECT_EQ(rest.on_query, (Interval{0, 430}));
    EXPECT_EQ(rest.on_target, (Interval{0, 430}));
    EXPECT_FALSE(clip({0, 2, {100, 600}, {200, 700}}, {600, 1000}, {0, 1000}));
    EXPECT_FALSE(clip({0, 2, {100, 600}, {200, 700}}, {0, 1000}, {}));
}

TEST(OverlapHit, LongestCoveredStretchAgreesWithCountingBases) {
    for (unsigned seed = 0; seed < 500; ++seed) {
        std::mt19937 random(seed);
        const unsigned depth = 1 + seed % 4;
        std::vector<std::uint32_t> begins;
        std::vector<std::uint32_t> ends;
        std::vector<unsigned> coverage(60);
        while (begins.size() < seed % 25) {
            begins.push_back(static_cast<std::uint32_t>(random() % 45));
            ends.push_back(begins.back() + 1 + static_cast<std::uint32_t>(random() % 12));
            for (std::uint32_t base = begins.back(); base < ends.back(); ++base) ++coverage[base];
        }
        Interval expected;
        for (Interval run; run.end < coverage.size();) {
            if (coverage[run.end++] < depth) run.begin = run.end;
            if (run.size() > expected.size()) expected = run;
        }
        ASSERT_EQ(longest_covered(begins, ends, depth), expected) << seed;
    }
}

/// Reads of 1000 bases, of which the first `path` form a path by overlaps of 700.
OverlapGraph path_with(ReadId path, ReadId others, const std::vector<Edge>& links,
                       std::uint32_t length = 700) {
    OverlapGraph graph(Representation::dgs);
    for (ReadId read = 0; read < path + others; ++read) graph.add_read({read, 1000});
    for (ReadId read = 1; read < path; ++read)
        graph.add_overlap({oriented(read - 1), oriented(read), 700, 700});
    for (const auto& [from, to] : links) graph.add_overlap({oriented(from), oriented(to), length, length});
    return graph;
}

void expect_bare_path(const OverlapGraph& graph, ReadId reads) {
    EXPECT_EQ(graph.reads(), reads);
    EXPECT_EQ(graph.overlaps(), reads - 1);
    for (ReadId read = 0; read < graph.reads(); ++read) EXPECT_LT(graph.read(read).label, reads);
    EXPECT_EQ(find_unitigs(graph).unitigs.front().length, 700 + 300 * reads);
}

TEST(OverlapCleaning, EachStepRemovesItsKindAndNothingElse) {
    OverlapGraph graph = path_with(12, 0, {{0, 2}, {5, 7}}, 400);
    EXPECT_EQ(reduce_transitive(graph, 0), 2);
    expect_bare_path(graph, 12);

    graph = path_with(12, 4, {{12, 13}, {13, 6}, {9, 14}});
    EXPECT_EQ(clip_tips(graph, 0), 0);
    EXPECT_EQ(clip_tips(graph, 4), 3);
    expect_bare_path(graph, 12);

    graph = path_with(12, 2, {{2, 12}, {12, 13}, {13, 7}});
    EXPECT_EQ(pop_bubbles(graph, 1000), 0);
    EXPECT_EQ(pop_bubbles(graph, 2000), 1);
    expect_bare_path(graph, 12);

    graph = path_with(12, 0, {{9, 2}}, 300);
    EXPECT_EQ(drop_weak_overlaps(graph, 0.4), 0);
    EXPECT_EQ(drop_weak_overlaps(graph, 0.5), 1);
    expect_bare_path(graph, 12);

    graph = path_with(12, 1, {{9, 12}, {12, 2}});
    EXPECT_EQ(pop_bubbles(graph, 50000), 0);
    EXPECT_EQ(drop_bridges(graph), 1);
    expect_bare_path(graph, 12);
}

TEST(OverlapWalks, UnitigsOfAnyGraphAreValidWalksThatHoldEachReadAndOverlapOnce) {
    for (unsigned seed = 0; seed < 400; ++seed) {
        SCOPED_TRACE(seed);
        std::mt19937 random(seed);
        const auto any = [&] { return static_cast<Vertex>(random() % 24); };
        OverlapGraph graph = path_with(seed % 12, 12 - seed % 12, {});
        for (unsigned i = 0; i < seed % 11; ++i) graph.add_overlap({any(), any(), 500 + any(), 500 + any()});
        if (seed % 2 == 0) clean(graph, {.max_tip = 1});

        const UnitigGraph found = find_unitigs(graph);
        std::multiset<ReadId> reads;
        for (const Unitig& unitig : found.unitigs) {
            std::vector<Vertex> walk;
            for (const Unitig::Step step : unitig.steps) {
                walk.push_back(step.vertex);
                reads.insert(read_of(step.vertex));
            }
            ASSERT_FALSE(check_walk(graph, walk, true));
        }
        for (ReadId read = 0; read < graph.reads(); ++read) ASSERT_EQ(reads.count(read), 1);
        ASSERT_EQ(reads.size() - found.unitigs.size() + found.links.size(), graph.overlaps());
    }
}

TEST(OverlapWalks, ComponentsIgnoreDirection) {
    EXPECT_THAT(component_sizes(path_with(3, 3, {{5, 1}})), ElementsAre(4, 1, 1));
}

}  // namespace
}  // namespace chromawalk::overlap
