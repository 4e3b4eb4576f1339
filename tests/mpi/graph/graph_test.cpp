#include <numeric>

#include <gmock/gmock.h>

#include "chromawalk/mpi/graph/analytics.hpp"
#include "chromawalk/mpi/graph/load.hpp"
#include "chromawalk/mpi/graph/save.hpp"
#include "core/graph/plain_graph.hpp"
#include "mpi/graph/all_names.hpp"
#include "mpi/world.hpp"

namespace chromawalk::test {
namespace {

using graph::Graph;
using graph::Length;
using mpi::Partition;

auto is_near(const std::vector<double>& expected) {
    return testing::Pointwise(testing::DoubleNear(1e-9), expected);
}

/// The number of shortest paths between each two nodes.
PlainGraph::Matrix path_counts(const PlainGraph& plain, const PlainGraph::Matrix& distance, Length length) {
    PlainGraph::Matrix counts(plain.nodes, std::vector<double>(plain.nodes));
    for (Node from = 0; from < plain.nodes; ++from) {
        std::vector<std::pair<Edge, double>> arcs(plain.arcs.begin(), plain.arcs.end());
        std::ranges::sort(arcs, {}, [&](const auto& arc) { return distance[from][arc.first.source]; });
        counts[from][from] = 1;
        for (const auto& [arc, weight] : arcs) {
            if (distance[from][arc.source] + PlainGraph::length_of(weight, length) ==
                distance[from][arc.target]) {
                counts[from][arc.target] += counts[from][arc.source];
            }
        }
    }
    return counts;
}

TEST(GraphAnalytics, CentralitiesFollowTheirDefinitions) {
    mpi::Job job = make_job();
    for (unsigned seed = 0; seed < 18; ++seed) {
        const PlainGraph plain(seed, 140);
        const Graph graph = plain.build(seed % 4 < 2 ? graph::Layout::arrays : graph::Layout::succinct);
        const auto length = static_cast<Length>(seed % 3);
        const auto distance = plain.distances(length);
        const auto counts = path_counts(plain, distance, length);
        std::vector<double> betweenness(plain.nodes), stress(plain.nodes), closeness(plain.nodes),
            harmonic(plain.nodes);
        for (Node from = 0; from < plain.nodes; ++from) {
            double reached = 0;
            double total = 0;
            for (Node to = 0; to < plain.nodes; ++to) {
                if (to == from || distance[from][to] == PlainGraph::far) continue;
                closeness[from] = ++reached / (total += distance[from][to]);
                harmonic[from] += 1 / distance[from][to];
                for (Node via = 0; via < plain.nodes && (plain.directed || from < to); ++via) {
                    if (via == from || via == to ||
                        distance[from][via] + distance[via][to] != distance[from][to])
                        continue;
                    stress[via] += counts[from][via] * counts[via][to];
                    betweenness[via] += counts[from][via] * counts[via][to] / counts[from][to];
                }
            }
        }
        EXPECT_THAT(mpi::betweenness(job, graph, length), is_near(betweenness)) << seed;
        EXPECT_EQ(mpi::stress(job, graph, length), stress) << seed;
        EXPECT_THAT(mpi::closeness(job, graph, length), is_near(closeness)) << seed;
        EXPECT_THAT(mpi::harmonic(job, graph, length), is_near(harmonic)) << seed;
    }
}

TEST(GraphAnalytics, SummariesFollowTheirDefinitions) {
    mpi::Job job = make_job();
    for (unsigned seed = 0; seed < 60; ++seed) {
        const PlainGraph plain(seed, 50);
        const auto distance = plain.distances(Length::hops, true);
        double diameter = 0;
        std::uint64_t triads = 0;
        std::uint64_t closed = 0;
        for (const std::vector<double>& from : distance) {
            for (Node a = 0; a < plain.nodes; ++a) {
                if (from[a] != PlainGraph::far) diameter = std::max(diameter, from[a]);
                for (Node b = 0; b < a; ++b) {
                    triads += from[a] == 1 && from[b] == 1;
                    closed += from[a] == 1 && from[b] == 1 && plain.joins(a, b);
                }
            }
        }
        const graph::Summary summary = mpi::summarise(job, plain.build());
        EXPECT_EQ(summary.diameter, static_cast<std::uint64_t>(diameter)) << seed;
        EXPECT_EQ(summary.triads, triads) << seed;
        EXPECT_EQ(3 * summary.triangles, closed) << seed;
    }
}

using NamedArcs = std::map<std::pair<std::string, std::string>, std::pair<double, std::string>>;

void expect_arcs(const mpi::LoadedGraph& loaded, const std::vector<std::string>& order, NamedArcs expected) {
    const Graph& graph = loaded.graph;
    const graph::Names all = all_names(loaded);
    std::vector<std::string> names;
    for (Node node = 0; node < graph.nodes(); ++node) names.emplace_back(all[node]);
    EXPECT_EQ(names, order);
    EXPECT_EQ(world().sum(graph.arcs()), expected.size() * (loaded.sharded() ? 1 : world().size()));
    std::erase_if(expected,
                  [&](const auto& arc) { return !graph.owned().contains(all.find(arc.first.first)); });
    NamedArcs found;
    for (auto node = static_cast<Node>(graph.owned().begin); node < graph.owned().end; ++node) {
        for (Range arcs = graph.arcs_of(node); !arcs.empty(); ++arcs.begin) {
            found[{names[node], names[graph.target(node, arcs.begin)]}] = {
                graph.weight(arcs.begin),
                std::string(graph.labels()->edge_types[graph.rows().types[arcs.begin]])};
        }
    }
    EXPECT_EQ(found, expected);
}

TEST(GraphLoading, TextAndStoredFormsGiveOneGraphWholeOrInShards) {
    const SharedDir dir;
    mpi::Job job = make_job();
    for (const unsigned seed : {0U, 1U, 2U, 3U}) {
        std::mt19937 random(seed);
        const unsigned nodes = seed == 0 ? 2 : 900;
        std::string text = "source\ttarget\tweight\tkind\n";
        std::vector<std::string> order{"lonely"};
        NamedArcs expected;
        const auto mention = [&] {
            std::string name = "protein" + std::to_string(random() % (1 + random() % nodes));
            if (std::ranges::find(order, name) == order.end()) order.push_back(name);
            return name;
        };
        mpi::GraphSource source;
        source.directed = seed % 2 == 1;
        for (unsigned line = 1; line <= 5 * nodes; ++line) {
            const std::string from = mention();
            const std::string to = mention();
            const std::string type = "type" + std::to_string(line / 500);
            text += fmt::format("{}\t{}\t{}\t{}\n", from, to, line, type);
            expected[{from, to}] = {line, type};
            if (!source.directed) expected[{to, from}] = {line, type};
        }
        source.node_list = dir.write("nodes.tsv", "lonely\tgene\n");
        source.syntax.type_column = "kind";
        source.block_bytes = 2000;
        source.layout = static_cast<graph::Layout>(seed % 3);
        source.path = dir.write("edges.tsv", text);
        for (const Partition partition : {Partition::replicate, Partition::shard}) {
            const mpi::LoadedGraph loaded = mpi::load_graph(job, source, partition);
            expect_arcs(loaded, order, expected);
            if (loaded.sharded() && nodes > 2) {
                EXPECT_LT(loaded.graph.arcs(), 1.4 * static_cast<double>(expected.size()) / world().size());
            }
            mpi::GraphSource stored;
            stored.path = dir.path("graph.h5");
            mpi::store_graph(job, loaded.graph, stored.path, {});
            for (const Partition again : {Partition::replicate, Partition::shard}) {
                const mpi::LoadedGraph reloaded = mpi::load_graph(job, stored, again);
                expect_arcs(reloaded, order, expected);
                const graph::Labels& labels = *reloaded.graph.labels();
                if (reloaded.graph.named().contains(0)) {
                    EXPECT_EQ(labels.node_types[labels.type_of_node.at(0)], "gene");
                }
            }
        }
    }
}

}  // namespace
}  // namespace chromawalk::test
