#include <cmath>
#include <functional>

#include <gmock/gmock.h>

#include "chromawalk/core/error.hpp"
#include "chromawalk/core/walk/generator.hpp"
#include "core/graph/plain_graph.hpp"

namespace chromawalk::test {
namespace {

using graph::Graph;
using graph::no_node;
using walk::Generator;
using walk::Plan;

using Chances = std::map<Node, long double>;
using Tally = std::map<Edge, std::map<Node, unsigned>>;  // by the previous and the current node

Graph build(const PlainGraph& plain, bool weighted) {
    return graph::make_graph(numbered_labels(plain.nodes), plain.list, {plain.directed, weighted});
}

std::vector<Node> all_walks(const Graph& graph, const Plan& plan, unsigned threads = 1) {
    const Generator generator(graph, plan, Workers(threads));
    std::vector<Node> rows(generator.walks() * plan.length);
    generator.generate({0, generator.walks()}, rows, Workers(threads));
    return rows;
}

/// A dead end counts as a step to no_node.
Tally tally_walks(const Graph& graph, const Plan& plan) {
    const std::vector<Node> rows = all_walks(graph, plan);
    Tally tally;
    for (std::size_t at = 0; at < rows.size(); ++at) {
        const std::size_t step = at % plan.length;
        if (step > 0 && rows[at - 1] != no_node)
            ++tally[{step > 1 ? rows[at - 2] : no_node, rows[at - 1]}][rows[at]];
    }
    return tally;
}

/// node2vec's definition, among the `candidates`.
Chances chances_among(const Graph& graph, const Plan& plan, Edge last, std::span<const Node> candidates) {
    if (candidates.empty()) return {{no_node, 1}};
    Chances chances;
    long double total = 0;
    for (const Node next : candidates) {
        const bool is_near = last.source == no_node || graph.has_arc(last.source, next);
        const long double divisor = next == last.source ? plan.p : is_near ? 1 : plan.q;
        total += chances[next] = graph.weight(*graph.find_arc(last.target, next)) / divisor;
    }
    for (auto& entry : chances) entry.second /= total;
    return chances;
}

/// Averaged over every sample of one neighbour per bucket, of which an exact walk has just one.
Chances exact_chances(const Graph& graph, const Plan& plan, Edge last) {
    std::vector<Node> buffer;
    const std::span<const Node> all = graph.neighbours(last.target, buffer);
    std::vector<Node> sample(std::min<std::size_t>(all.size(), plan.max_neighbours));
    Chances chances;
    const std::function<void(std::size_t, long double)> extend = [&](std::size_t bucket, long double share) {
        if (bucket == sample.size()) {
            for (const auto& [node, chance] : chances_among(graph, plan, last, sample))
                chances[node] += share * chance;
            return;
        }
        const Range run = Range{0, all.size()}.part(bucket, sample.size());
        for (const Node node : all.subspan(run.begin, run.size())) {
            sample[bucket] = node;
            extend(bucket + 1, share / run.size());
        }
    };
    extend(0, 1);
    return chances;
}

/// Pearson's chi-square over all states, as a normal deviate (Wilson and Hilferty). A step that is all but
/// impossible makes it infinite. Rare steps are pooled with the likeliest.
double misfit(const Graph& graph, const Plan& plan, const Tally& tally) {
    long double chi_square = 0;
    double freedom = 0;
    for (auto [last, counts] : tally) {
        long double visits = 0;
        for (const auto& entry : counts) visits += entry.second;
        Chances chances = exact_chances(graph, plan, last);
        for (const auto& entry : counts) {
            if (chances[entry.first] * visits < 1e-7) return PlainGraph::far;
        }
        const Node likeliest = std::ranges::max_element(chances, {}, &Chances::value_type::second)->first;
        long double pooled_excess = 0;
        long double pooled = visits;
        for (const auto& [node, chance] : chances) {
            const long double expected = chance * visits;
            if (node == likeliest || expected < 5) continue;
            chi_square += (counts[node] - expected) * (counts[node] - expected) / expected;
            pooled_excess -= counts[node] - expected;
            pooled -= expected;
            ++freedom;
        }
        chi_square += pooled_excess * pooled_excess / pooled;
    }
    EXPECT_GT(freedom, 10);
    const double variance = 2 / (9 * freedom);
    return (std::cbrt(static_cast<double>(chi_square) / freedom) - 1 + variance) / std::sqrt(variance);
}

/// An undirected and a directed graph with loops and triangles; the second has a dead end.
const std::vector<PlainGraph>& samples() {
    static const std::vector<PlainGraph> graphs = [] {
        std::vector<PlainGraph> found;
        for (unsigned seed = 0; found.size() < 2; ++seed) {
            const PlainGraph plain(seed, 16);
            const Graph graph = build(plain, false);
            const bool has_dead_end = graph.out_degree(0) == 0 && plain.joins(0, 1);
            if (plain.arcs.size() >= 45 && graph.loops() > 0 &&
                (found.empty() ? !plain.directed : has_dead_end)) {
                found.push_back(plain);
            }
        }
        return found;
    }();
    return graphs;
}

template <class Check>
void for_each_law(Check check) {
    const std::vector<std::pair<double, double>> biases{{1, 1},    {4, 1},      {0.25, 1},     {2, 0.5},
                                                        {2, 3},    {0.25, 4},   {0.1, 0.5},    {1e-9, 1},
                                                        {1e9, 40}, {50, 1e-30}, {1e100, 1e100}};
    std::uint64_t seed = 0;
    for (const PlainGraph& plain : samples()) {
        for (const bool weighted : {false, true}) {
            const Graph graph = build(plain, weighted);
            for (const auto& [p, q] : biases) {
                SCOPED_TRACE(
                    fmt::format("directed {}, weighted {}, p {}, q {}", plain.directed, weighted, p, q));
                check(graph, Plan{.length = 20, .walks_per_node = 600, .p = p, .q = q, .seed = ++seed});
            }
        }
    }
}

TEST(Walks, EveryKernelFollowsTheExactLaw) {
    for_each_law([](const Graph& graph, const Plan& plan) {
        EXPECT_LT(misfit(graph, plan, tally_walks(graph, plan)), 4);
    });
}

TEST(Walks, SubsamplingFollowsItsOwnLaw) {
    for_each_law([](const Graph& graph, Plan plan) {
        plan.max_neighbours = 2;
        plan.walks_per_node /= 3;
        EXPECT_LT(misfit(graph, plan, tally_walks(graph, plan)), 4);
    });
}

TEST(Walks, SettlingAloneFollowsTheExactLaw) {
    for_each_law([](const Graph& graph, const Plan& plan) {
        if (plan.p < 1e-6 && !graph.directed()) return;  // always back: nothing to count
        const walk::Law law(graph, plan, Workers());
        Tally tally;
        std::vector<Node> buffer;
        std::uint64_t walk = 0;
        graph.for_each_edge(graph.owned(), [&](Edge last, graph::Arc) {
            if (graph.out_degree(last.target) == 0) return;
            const auto before =
                law.kernel().tests_adjacency ? graph.neighbours(last.source, buffer) : std::span<Node>();
            for (unsigned repeat = 0; repeat < 1000; ++repeat) {
                const walk::Walker walker{{plan.seed, ++walk}, last.target, last.source};
                ++tally[last][law.sample_directly(walker, graph.arcs_of(last.target), before)];
            }
        });
        EXPECT_LT(misfit(graph, plan, tally), 4);
    });
}

TEST(Walks, TheChiSquareTestTellsANearbyLawApart) {
    const Graph graph = build(samples().front(), true);
    const Tally tally = tally_walks(graph, {.walks_per_node = 200, .p = 2, .q = 0.5});
    EXPECT_GT(misfit(graph, {.p = 2, .q = 0.56}, tally), 4);
    EXPECT_GT(misfit(graph, {.p = 1.6, .q = 0.5}, tally), 4);
}

TEST(Walks, WeightsMaySpanTheRangeOfADouble) {
    PlainGraph plain = samples().front();
    for (std::size_t i = 0; i < plain.list.size(); ++i) plain.list.weights[i] *= i % 3 == 0 ? 1e-300 : 4e307;
    const Graph graph = build(plain, true);
    for (const Plan& plan : {Plan{.walks_per_node = 50}, Plan{.walks_per_node = 50, .p = 0.5, .q = 1e3}}) {
        EXPECT_LT(misfit(graph, plan, tally_walks(graph, plan)), 4);
    }
}

TEST(Walks, AWalkDependsOnlyOnItsNumberAndTheSeed) {
    for (unsigned seed = 0; seed < 24; ++seed) {
        const PlainGraph plain(seed);
        const Plan plan{1 + 3 * seed, 11, seed % 3 == 0 ? 1 : 0.3, seed % 4 < 2 ? 1 : 30.0};
        const Graph graph = plain.build();
        const std::vector<Node> rows = all_walks(graph, plan);
        EXPECT_EQ(all_walks(plain.build(graph::Layout::succinct), plan, 3), rows);
        EXPECT_EQ(all_walks(plain.build(graph::Layout::offsets), plan, 2), rows);

        std::vector<Node> row(plan.length);
        Generator(graph, plan).generate({7, 8}, row);
        EXPECT_TRUE(std::ranges::equal(row, std::span(rows).subspan(7 * plan.length, plan.length)));
        EXPECT_EQ(row.front(), 7 % plain.nodes);
    }
    const Graph graph = samples().front().build();
    EXPECT_NE(all_walks(graph, {.seed = 1}), all_walks(graph, {.seed = 2}));
}

// A scan of the hub at each visit would exceed the tests' time limit.
TEST(Walks, ExtremeBiasesStayFastAtAHubOfAMillion) {
    constexpr Node leaves = 1'000'000;
    graph::EdgeList star;
    for (Node leaf = 1; leaf <= leaves; ++leaf) {
        star.ends.push_back({0, leaf});
        star.weights.push_back(leaf == 1 ? 1e4 : 1);
    }
    const Graph graph = graph::make_graph(numbered_labels(leaves + 1), std::move(star), {.weighted = true});
    for (const auto& [p, q] : {std::pair{1e-20, 1.0}, {1.0, 1e20}, {1e20, 1e-20}, {1e40, 1e20}}) {
        constexpr unsigned length = 100;
        std::vector<Node> rows(1000 * length);
        Generator(graph, {.length = length, .p = p, .q = q}).generate({1, 1001}, rows);
        unsigned returns = 0;
        for (std::size_t at = 0; at < rows.size(); at += 2)
            returns += at % length > 0 && rows[at] == rows[at - 2];
        EXPECT_EQ(returns, p < q ? 49'000 : 0);
    }
}

TEST(Walks, APlanOutOfRangeIsRefused) {
    const Graph graph = graph_of(2, {{0, 1}});
    for (const Plan& plan :
         {Plan{.length = 0}, Plan{.p = 0}, Plan{.q = std::nan("")}, Plan{.max_neighbours = 0}}) {
        EXPECT_THROW(Generator(graph, plan), Error);
    }
}

}  // namespace
}  // namespace chromawalk::test
