#include "chromawalk/mpi/rwr/families.hpp"

#include <cmath>
#include <filesystem>
#include <numeric>
#include <set>

#include <gmock/gmock.h>

#include "chromawalk/mpi/store/work_dir.hpp"
#include "core/rwr/graphs.hpp"
#include "mpi/world.hpp"

namespace chromawalk::test {
namespace {

using graph::Graph;
using rwr::Starts;
using Scores = std::vector<double>;

/// Solves (I - (1 - r) W) p = r p0 by elimination. The columns are diagonally dominant: no pivoting.
Scores solve_directly(const Graph& graph, const Starts& set, const rwr::WalkOptions& walk) {
    const Node nodes = graph.nodes();
    std::set<Node> inside(set.begin(), set.end());
    std::vector<Node> buffer;
    for (std::uint64_t step = 0; step < walk.steps.value_or(nodes); ++step) {
        for (const Node from : std::set(inside)) {
            for (const Node to : graph.neighbours(from, buffer)) inside.insert(to);
        }
    }
    std::vector<Scores> system(nodes, Scores(nodes + 1));
    for (Node from = 0; from < nodes; ++from) {
        Scores column(nodes);
        for (const Node to : inside) {
            if (const auto arc = graph.find_arc(from, to)) column[to] = graph.weight(*arc);
        }
        if (std::ranges::max(column) == 0) {
            for (const Node to : set) column[to] = 1;
        }
        const double sum = std::accumulate(column.begin(), column.end(), 0.0);
        for (Node to = 0; to < nodes; ++to)
            system[to][from] = (to == from) - (1 - walk.restart) * column[to] / sum;
    }
    for (const Node node : set) system[node][nodes] = walk.restart / static_cast<double>(set.size());
    for (Node pivot = 0; pivot < nodes; ++pivot) {
        for (Node row = 0; row < nodes; ++row) {
            const double factor = row == pivot ? 0 : system[row][pivot] / system[pivot][pivot];
            for (Node column = 0; column <= nodes; ++column)
                system[row][column] -= factor * system[pivot][column];
        }
    }
    Scores scores(nodes);
    for (const Node node : inside) scores[node] = system[node][nodes] / system[node][node];
    return scores;
}

std::vector<rwr::Family> search(const Graph& graph, const rwr::QuerySets& sets,
                                const mpi::FamilyOptions& options) {
    mpi::Job job = make_job();
    return mpi::FamilySearch(job, graph, sets, options).run({});
}

void expect_direct_scores(const Graph& graph, const rwr::QuerySets& sets, const rwr::WalkOptions& walk) {
    const std::vector<rwr::Family> families = search(graph, sets, {.walk = walk, .replicates = 0});
    for (std::size_t set = 0; set < families.size(); ++set) {
        Scores scores(graph.nodes());
        for (const rwr::Member& member : families[set].members) scores[member.node] = member.score;
        EXPECT_THAT(scores, testing::Pointwise(testing::DoubleNear(1e-11),
                                               solve_directly(graph, sets.members[set], walk)));
        EXPECT_TRUE(std::ranges::is_sorted(families[set].members, std::greater(), &rwr::Member::score));
    }
}

TEST(Rwr, BundlesOfDenseClustersKeepTheScores) {
    for (unsigned seed = 0; seed < 6; ++seed) {
        SCOPED_TRACE(seed);
        std::mt19937 random(seed);
        std::vector<Edge> ends;
        for (Node from = 0; from < 120; ++from) {
            for (Node to = 0; to < 120; ++to) {
                if (random() % 200 < (from / 40 == to / 40 ? 180U : 1U)) ends.push_back({from, to});
            }
        }
        const Graph graph = graph_of(125, ends, seed % 2 == 0);
        ASSERT_TRUE(rwr::Network(graph).bundled);
        rwr::WalkOptions walk{.steps = 1 + seed / 2, .tolerance = 1e-13};
        if (seed >= 4) walk.steps.reset();
        expect_direct_scores(graph, random_sets(seed, graph, 17, 2), walk);
    }
}

TEST(Rwr, ScoresEqualADirectSolve) {
    for (unsigned seed = 0; seed < 24; ++seed) {
        const Graph graph =
            sparse_graph(seed, 40, 1 + seed % 5, {.directed = seed % 2 == 0, .weighted = seed % 4 < 2});
        const rwr::QuerySets sets = random_sets(seed, graph, 1 + seed, 1 + seed % 3);
        SCOPED_TRACE(seed);
        rwr::WalkOptions walk{0.15 + 0.03 * seed, seed / 4 % 4, 1e-13, 1000};
        if (seed >= 20) walk.steps.reset();
        expect_direct_scores(graph, sets, walk);
    }
}

TEST(Rwr, PValuesApproachFullEnumeration) {
    // Nodes 0 and 1 are twins, so that some scores tie.
    const Graph graph = graph_of(8, {{0, 2}, {1, 2}, {0, 1}, {2, 3}, {3, 4}, {4, 5}, {5, 6}, {3, 6}});
    rwr::QuerySets sets{{}, {{0, 4}}};
    sets.names.insert("pair");
    const mpi::FamilyOptions options{.walk = {.tolerance = 1e-13}, .replicates = 40000};
    const std::vector<rwr::Member> family = search(graph, sets, options).front().members;
    ASSERT_EQ(family.size(), 7);
    for (const rwr::Member& member : family) {
        double pool = 0, pool_as_high = 0, own = 0, own_as_high = 0;
        for (Node first = 0; first < 8; ++first) {
            for (Node second = first + 1; second < 8; ++second) {
                const Scores scores = solve_directly(graph, {first, second}, options.walk);
                for (Node node = 0; node < 8; ++node) {
                    const bool as_high = scores[node] > member.score - 1e-9;
                    pool += scores[node] > 1e-15;
                    pool_as_high += as_high;
                    if (node != member.node || node == first || node == second) continue;
                    ++own;
                    own_as_high += as_high;
                }
            }
        }
        EXPECT_NEAR(member.p_value, pool_as_high / pool, 0.005);
        EXPECT_EQ(std::isnan(member.node_p_value), member.is_query);
        EXPECT_EQ(std::isnan(member.q_value), member.is_query);
        if (member.is_query) continue;
        EXPECT_NEAR(member.node_p_value, own_as_high / own, 0.012);

        double q_value = 1;
        for (const rwr::Member& other : family) {
            const auto rank = std::ranges::count_if(
                family, [&](const auto& any) { return any.node_p_value <= other.node_p_value; });
            if (other.node_p_value >= member.node_p_value)
                q_value = std::min(q_value, other.node_p_value * 6 / static_cast<double>(rank));
        }
        EXPECT_DOUBLE_EQ(member.q_value, q_value);
    }
}

TEST(Rwr, NodePValuesOfRandomSetsAreUniform) {
    const Graph graph = sparse_graph(1, 120, 8, {.weighted = true});
    const rwr::QuerySets sets = random_sets(2, graph, 300, 4);
    for (const std::uint64_t degree_range : {0, 120}) {
        const auto families =
            search(graph, sets, {.walk = {.tolerance = 1e-5}, .replicates = 99, .degrees = {degree_range}});
        for (const double level : {0.02, 0.05, 0.2, 0.5}) {
            double below = 0;
            for (const rwr::Family& family : families) {
                for (const rwr::Member& member : family.members) below += member.node_p_value <= level;
            }
            // A node that was not reached has a p-value of 1. The p-values come in steps of about 0.01.
            EXPECT_NEAR(below / (300 * 116), level - 0.005, 0.006 + level / 15) << degree_range;
        }
    }
}

TEST(Rwr, DrawsDistinctNodesOfSimilarDegree) {
    const Graph graph = graph_of(7, {{0, 1}, {0, 2}, {0, 3}, {0, 4}, {0, 5}, {1, 2}});
    const std::vector<Node> by_degree = rwr::order_by_degree(graph);
    const rwr::NullSets hub(graph, by_degree, {0}, {0}, 1);
    EXPECT_EQ(hub.degree_range(), 3);
    EXPECT_EQ(Starts(hub.pool().begin(), hub.pool().end()), (Starts{1, 2, 0}));

    const rwr::NullSets pair(graph, by_degree, {1, 3}, {0}, 1);
    EXPECT_EQ(pair.degree_range(), 0);
    std::map<Starts, int> seen;
    Starts drawn;
    for (unsigned replicate = 0; replicate < 10000; ++replicate) {
        pair.draw(replicate, drawn);
        ++seen[drawn];
    }
    EXPECT_EQ(seen.size(), 10);
    for (const auto& [set, times] : seen) {
        EXPECT_TRUE(set.size() == 2 && set[0] >= 1 && set[0] < set[1] && set[1] <= 5);
        EXPECT_NEAR(times, 1000, 130);
    }
}

void expect_resuming(const Graph& graph, const rwr::QuerySets& sets, const mpi::FamilyOptions& options) {
    const std::vector<rwr::Family> expected = search(graph, sets, options);
    const SharedDir dir;
    for (const bool is_resumed : {false, true}) {
        mpi::Job job = make_job(is_resumed ? 3 : 1);
        mpi::FamilySearch resumed(job, graph, sets, options);
        const std::vector<rwr::Family> families =
            resumed.run({}, resumed.open_work_dir(dir.path("work")).get());
        ASSERT_GE(job.stages().size(), 4);
        EXPECT_EQ(std::ranges::count(job.stages(), true, &mpi::StageCost::reused),
                  is_resumed ? job.stages().size() - 2 : 0);
        const auto are_equal = [](const rwr::Member& a, const rwr::Member& b) {
            return a.p_value == b.p_value && (a.is_query || a.node_p_value == b.node_p_value);
        };
        for (std::size_t set = 0; set < expected.size(); ++set)
            EXPECT_TRUE(std::ranges::equal(families[set].members, expected[set].members, are_equal));
        world().barrier();
        if (world().is_root()) std::filesystem::remove(dir.path("work/replicates-2.h5"));
    }
}

TEST(Rwr, ResumesFromTheRoundsThatAreLeft) {
    const Graph small = sparse_graph(3, 30, 3, {});
    expect_resuming(small, random_sets(4, small, 2, 3), {.walk = {}, .replicates = 4201});

    const Graph large = sparse_graph(3, 3000, 2, {});
    expect_resuming(large, random_sets(4, large, 5, 3), {});
}

}  // namespace
}  // namespace chromawalk::test
