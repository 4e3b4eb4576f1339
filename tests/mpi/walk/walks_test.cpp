#include "chromawalk/mpi/walk/walks.hpp"

#include <gmock/gmock.h>

#include "chromawalk/core/walk/generator.hpp"
#include "core/graph/plain_graph.hpp"
#include "mpi/world.hpp"
#include "support/temp_dir.hpp"

namespace chromawalk::test {
namespace {

using mpi::Partition;
using walk::Plan;

mpi::GraphSource source_of(const SharedDir& dir, const PlainGraph& plain) {
    std::string text;
    for (const auto& [arc, weight] : plain.arcs)
        text += fmt::format("n{}\tn{}\t{}\n", arc.source, arc.target, weight);
    mpi::GraphSource source;
    source.path = dir.write("edges.tsv", text + "n0\tend\t1\n");
    source.directed = plain.directed;
    return source;
}

std::vector<Node> lone_walks(const graph::Graph& graph, const Plan& plan) {
    const walk::Generator generator(graph, plan);
    std::vector<Node> rows(generator.walks() * plan.length);
    generator.generate({0, generator.walks()}, rows);
    return rows;
}

TEST(Walks, AnyPartitionGivesTheLoneWalks) {
    mpi::Job job = make_job();
    const SharedDir dir;
    const std::vector<Plan> plans{{6, 3},           {6, 40, 0.2, 1},   {6, 40, 2, 0.3},   {6, 40, 0.2, 5},
                                  {5, 3, 1e9, 1e9}, {5, 3, 1e9, 1e-9}, {6, 3, 2, 0.5, 2}, {1, 1}};
    for (unsigned seed = 0; seed < 24; ++seed) {
        SCOPED_TRACE(seed);
        const Plan& plan = plans[seed / 3];
        mpi::GraphSource source = source_of(dir, PlainGraph(seed + 1, seed % 3 == 2 ? 3 : 60));
        source.syntax.unweighted = seed % 5 < 2;
        if (seed % 7 == 0) source.layout = graph::Layout::succinct;
        const std::vector<Node> expected = lone_walks(mpi::load_graph(job, source), plan);
        for (const Partition partition : {Partition::replicate, Partition::shard}) {
            std::uint64_t nodes = 0;
            mpi::for_each_batch(
                job, mpi::load_graph(job, source, partition), plan, [&](Range own, auto rows) {
                    EXPECT_TRUE(std::ranges::equal(
                        rows, std::span(expected).subspan(own.begin * plan.length, rows.size())));
                    nodes += rows.size();
                });
            EXPECT_EQ(world().sum(nodes), expected.size());
        }
    }
}

TEST(Walks, BatchesAreWrittenInOrder) {
    mpi::Job job = make_job(2, 1U << 20);  // for batches of 4,096 nodes a rank
    mpi::Job loader = make_job();
    const SharedDir dir;
    const mpi::GraphSource source = source_of(dir, PlainGraph(13));
    const graph::Graph graph = mpi::load_graph(loader, source);
    const Plan plan{5, 10'000 / graph.nodes(), 0.5, 2};
    const std::vector<Node> rows = lone_walks(graph, plan);
    const std::string matrix(reinterpret_cast<const char*>(rows.data()), std::span(rows).size_bytes());
    std::string text;
    for (std::size_t at = 0; at < rows.size(); at += plan.length) {
        for (const Node node : walk::visited(std::span(rows).subspan(at, plan.length))) {
            text.append(graph.names()[node]).push_back('\t');
        }
        text.back() = '\n';
    }

    for (const Partition partition : {Partition::replicate, Partition::shard}) {
        const mpi::LoadedGraph loaded = mpi::load_graph(loader, source, partition);
        mpi::write_walks(job, loaded, plan, dir.path("walks.h5"), {});
        mpi::write_walks(job, loaded, plan, dir.path("walks.tsv"), {});
        world().barrier();
        EXPECT_TRUE(read_file(dir.path("walks.tsv")) == text);
        EXPECT_NE(read_file(dir.path("walks.h5")).find(matrix), std::string::npos);
        world().barrier();
    }
}

TEST(Walks, ShardsSpellLongWalksWithEscapedNames) {
    mpi::Job job = make_job();
    const SharedDir dir;
    // A fetch takes 1,498 walks of this length, so the first of two ranks needs one fetch more.
    constexpr unsigned leaves = 2996;
    std::string edges = "source\ttarget\n";
    std::string expected;
    for (unsigned leaf = 0; leaf < leaves; ++leaf) {
        edges += fmt::format("a\\{}\t=hub\n", leaf);
        expected += fmt::format("a\\\\{}\t'=hub\n{}", leaf, leaf == 0 ? "'=hub\n" : "");
    }
    mpi::GraphSource source;
    source.path = dir.write("edges.tsv", edges);
    source.directed = true;
    mpi::write_walks(job, mpi::load_graph(job, source, Partition::shard), {175, 1}, dir.path("walks.tsv"),
                     {});
    world().barrier();
    EXPECT_TRUE(read_file(dir.path("walks.tsv")) == expected);
}

TEST(Walks, AGraphThatWouldCrowdARankIsSharded) {
    const SharedDir dir;
    std::string text;
    for (unsigned edge = 0; edge < 20'000; ++edge)
        text += fmt::format("a{}\tb{}\t1.5\n", edge % 211, edge % 223);
    mpi::GraphSource source;
    source.path = dir.write("edges.tsv", text);
    mpi::Job roomy = make_job();
    EXPECT_FALSE(mpi::load_graph(roomy, source, Partition::by_memory).sharded());

    mpi::Job tight = make_job(2, 1U << 20);
    const mpi::LoadedGraph loaded = mpi::load_graph(tight, source, Partition::by_memory);
    EXPECT_EQ(loaded.sharded(), world().size() > 1);
    EXPECT_LT(loaded.graph.arcs(), 41'000 / world().size());
    EXPECT_EQ(world().sum(loaded.graph.arcs()), 40'000);
}

}  // namespace
}  // namespace chromawalk::test
