#include <algorithm>
#include <string>

#include <fmt/format.h>
#include <gmock/gmock.h>

#include "chromawalk/mpi/graph/load.hpp"
#include "chromawalk/mpi/graph/save.hpp"
#include "core/graph/plain_multigraph.hpp"
#include "mpi/graph/all_names.hpp"
#include "mpi/world.hpp"

namespace chromawalk::test {
namespace {

std::string edge_table_of(const PlainMultigraph& plain) {
    std::string text = "source\ttarget\tweight\tkind\n";
    for (std::size_t i = 0; i < plain.list.size(); ++i) {
        text += fmt::format("{}\t{}\t{}\t{}\n", plain.labels->nodes[plain.list.ends[i].source],
                            plain.labels->nodes[plain.list.ends[i].target], plain.list.weights[i],
                            plain.labels->edge_types[plain.list.types[i]]);
    }
    return text;
}

void expect_multigraph(const mpi::LoadedGraph& loaded, const PlainMultigraph& plain) {
    const graph::Graph& graph = loaded.graph;
    EXPECT_EQ(world().sum(graph.typed_edge_count()),
              plain.triples.size() * (loaded.sharded() ? 1 : world().size()));
    const graph::Names names = all_names(loaded);
    Triples own = plain.triples;
    std::erase_if(own, [&](const auto& edge) {
        const graph::Node source = names.find(std::get<0>(edge.first));
        const graph::Node target = names.find(std::get<1>(edge.first));
        return !graph.owned().contains(plain.directed ? source : std::min(source, target));
    });
    EXPECT_EQ(triples_of(graph, graph.typed_edge_list(), names), own);
    EXPECT_EQ(graph.edge_list().weights, plain.build(false).edge_list(graph.owned()).weights);
}

TEST(MultigraphLoading, TextAndStoredFormsHoldEveryTripleWholeOrInShards) {
    const SharedDir dir;
    mpi::Job job = make_job();
    for (unsigned seed = 0; seed < 4; ++seed) {
        const PlainMultigraph plain(seed, seed == 0 ? 2 : 150, 2000);
        mpi::GraphSource source;
        source.path = dir.write("edges.tsv", edge_table_of(plain));
        source.syntax.type_column = "kind";
        source.directed = plain.directed;
        source.combine = plain.combine;
        source.block_bytes = 2000;
        source.layout = static_cast<graph::Layout>(seed % 3);

        const graph::Graph merged = mpi::load_graph(job, source, mpi::Partition::shard).graph;
        EXPECT_EQ(world().sum(merged.rows().dropped_typed_edges + merged.edges()), plain.triples.size());

        source.parallel_edges = mpi::ParallelEdges::keep;
        for (const auto partition : {mpi::Partition::replicate, mpi::Partition::shard}) {
            const mpi::LoadedGraph loaded = mpi::load_graph(job, source, partition);
            expect_multigraph(loaded, plain);
            mpi::GraphSource stored;
            stored.path = dir.path("graph.h5");
            mpi::store_graph(job, loaded.graph, stored.path, {});
            for (const auto again : {mpi::Partition::replicate, mpi::Partition::shard})
                expect_multigraph(mpi::load_graph(job, stored, again), plain);
        }
    }
}

}  // namespace
}  // namespace chromawalk::test
