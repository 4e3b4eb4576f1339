#include <algorithm>
#include <map>
#include <random>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include <fmt/format.h>
#include <gmock/gmock.h>

#include "chromawalk/mpi/graph/bounds.hpp"
#include "chromawalk/mpi/graph/dictionary.hpp"
#include "chromawalk/mpi/graph/save.hpp"
#include "io/text_samples.hpp"
#include "mpi/graph/all_names.hpp"

namespace chromawalk::test {
namespace {

using Texts = std::vector<std::string>;

/// Nodes by first mention, with their types, and arcs by name.
struct NamedGraph {
    Texts nodes;
    std::set<std::pair<std::string, std::string>> arcs{};
    std::map<std::string, std::string> types{};

    std::uint32_t mention(const std::string& name) {
        const auto number = static_cast<std::uint32_t>(std::ranges::find(nodes, name) - nodes.begin());
        if (number == nodes.size()) nodes.push_back(name);
        return number;
    }

    void link(const std::string& source, const std::string& target) {
        mention(source);
        mention(target);
        arcs.insert({{source, target}, {target, source}});
    }
};

Texts texts_of(const graph::Names& names) {
    Texts texts;
    graph::for_each_packed(names.packed(), [&](std::string_view name) { texts.emplace_back(name); });
    return texts;
}

void expect_named_graph(const mpi::LoadedGraph& loaded, NamedGraph expected) {
    const graph::Graph& graph = loaded.graph;
    const Texts names = texts_of(all_names(loaded));
    EXPECT_EQ(names, expected.nodes);
    const graph::Labels& labels = *graph.labels();
    EXPECT_EQ(labels.type_of_node.size(), expected.types.empty() ? 0 : graph.owned().size());
    for (std::size_t place = 0; place < labels.type_of_node.size(); ++place) {
        EXPECT_EQ(labels.node_types[labels.type_of_node[place]],
                  expected.types[names.at(graph.owned().begin + place)]);
    }
    decltype(expected.arcs) arcs;
    std::vector<graph::Node> buffer;
    for (auto node = static_cast<graph::Node>(graph.owned().begin); node < graph.owned().end; ++node) {
        for (const graph::Node target : graph.neighbours(node, buffer))
            arcs.emplace(graph.name_of(node), names.at(target));
    }
    std::erase_if(expected.arcs,
                  [&](const auto& arc) { return !graph.owned().contains(expected.mention(arc.first)); });
    EXPECT_EQ(arcs, expected.arcs);
}

/// Collective. Whole and in shards, and again from the stored form, which is left as "graph.h5".
void expect_loads_as(const SharedDir& dir, const mpi::GraphSource& source, const NamedGraph& expected) {
    mpi::Job job = make_job();
    mpi::GraphSource stored;
    stored.path = dir.path("graph.h5");
    for (const auto partition : {mpi::Partition::replicate, mpi::Partition::shard}) {
        const mpi::LoadedGraph loaded = mpi::load_graph(job, source, partition);
        expect_named_graph(loaded, expected);
        mpi::store_graph(job, loaded.graph, stored.path, {});
        expect_named_graph(mpi::load_graph(job, stored, partition), expected);
    }
}

std::string random_name(std::mt19937& random) {
    const auto number = random() % (1 + random() % 200);
    return fmt::format("{}{}", number % 3 == 0 ? "g" : "UniRef90_", number);
}

TEST(NameDictionary, NumbersByFirstMentionOverCallsAndRanks) {
    mpi::Job job = make_job();
    std::mt19937 random(1);
    mpi::NameDictionary dictionary(job);
    NamedGraph plain;
    for (unsigned call = 0; call < 12; ++call) {
        std::string packed;
        std::vector<std::uint32_t> expected;
        for (unsigned rank = 0; rank < world().size(); ++rank) {
            for (auto count = random() % 3 * 20; count > 0; --count) {
                const std::string name = random() % 50 == 0 ? "" : random_name(random);
                const std::uint32_t number = plain.mention(name);
                if (rank != world().rank()) continue;
                packed.append(name).push_back('\0');
                expected.push_back(number);
            }
        }
        EXPECT_EQ(dictionary.insert(packed), expected);
        EXPECT_EQ(dictionary.size(), plain.nodes.size());
    }
    EXPECT_TRUE(dictionary.contains(plain.nodes.back()));
    EXPECT_FALSE(dictionary.contains("other"));
    EXPECT_EQ(texts_of(std::move(dictionary).finish({})), plain.nodes);
}

TEST(GraphShards, AnyFormOfATextGivesTheSameNodes) {
    const SharedDir dir;
    for (unsigned seed = 0; seed < 8; ++seed) {
        SCOPED_TRACE(seed);
        std::mt19937 random(seed);
        const std::string_view ending = seed % 2 == 0 ? "\n" : "\r\n";
        std::string text = seed % 3 == 0 ? "\xef\xbb\xbf" : "";
        for (unsigned line = 0; line < 4 * seed; ++line) text.append("# longer than a slice").append(ending);
        if (seed % 4 < 2) text.append("source\ttarget").append(ending);
        NamedGraph plain;
        for (unsigned line = 0; line < 300; ++line) {
            const std::string source = random_name(random);
            const std::string target = random_name(random);
            plain.link(source, target);
            text += fmt::format("{}\t{}{}", source, target, line < 299 || seed < 4 ? ending : "");
        }
        mpi::GraphSource source;
        source.path = dir.write("edges", seed == 5  ? gzip(text)
                                         : seed > 5 ? bgzip_in_blocks(text, 200)
                                                    : text);
        source.block_bytes = 20 + 30 * seed;
        expect_loads_as(dir, source, plain);
    }
}

TEST(GraphShards, AFileMayHaveFewerBytesThanThereAreRanks) {
    const SharedDir dir;
    mpi::GraphSource source;
    source.path = dir.write("edges", "a b");
    expect_loads_as(dir, source, {{"a", "b"}, {{"a", "b"}, {"b", "a"}}});
    source.path = dir.write("edges", "");
    expect_loads_as(dir, source, {});
}

TEST(GraphShards, ListedNodesPrecedeATextAndFollowAStoredGraph) {
    const SharedDir dir;
    NamedGraph plain{{"n7", "alone", "n30"}, {}, {{"n7", "gene|drug"}, {"alone", "drug"}}};
    std::string text;
    for (unsigned node = 0; node < 40; ++node) {
        plain.link(fmt::format("n{}", node), fmt::format("n{}", node / 2));
        text += fmt::format("n{}\tn{}\n", node, node / 2);
    }
    mpi::GraphSource source;
    source.path = dir.write("edges", text);
    source.node_list = dir.write("nodes", "name\ttype\nn7\tgene\nalone\tdrug\nn7\tdrug\nn30\t\n");
    expect_loads_as(dir, source, plain);

    const SharedDir later;
    source.path = dir.path("graph.h5");
    source.node_list = dir.write("nodes", "name\ttype\nlate\tgene\nn39\tsite\nalone\tsite\n");
    plain.mention("late");
    plain.types = {{"n7", "gene|drug"}, {"alone", "drug|site"}, {"n39", "site"}, {"late", "gene"}};
    expect_loads_as(later, source, plain);
}

TEST(GraphShards, TheRowsOfAMatrixAndTheStrandsOfReadsAreNodes) {
    const SharedDir dir;
    mpi::GraphSource source;
    source.path = dir.write("matrix", "%%MatrixMarket matrix coordinate pattern general\n4 4 1\n4 2\n");
    expect_loads_as(dir, source, {{"1", "2", "3", "4"}, {{"4", "2"}, {"2", "4"}}});

    source.path = dir.write("gfa", "S\ta\t*\nS\tb\t*\nS\tc\t*\nL\ta\t+\tc\t-\t0M\n");
    source.node_list = dir.write("nodes", "name\ttype\nc\tread\n");
    source.syntax.oriented = true;
    expect_loads_as(dir, source,
                    {{"c+", "c-", "a+", "a-", "b+", "b-"},
                     {{"a+", "c-"}, {"c+", "a-"}},
                     {{"c+", "read"}, {"c-", "read"}}});
}

TEST(GraphShards, ASampleOfTheEdgesBalancesTheRanges) {
    constexpr graph::Node nodes = 50'000;
    std::mt19937 random(1);
    std::vector<std::uint64_t> loads(nodes, mpi::arcs_per_node);
    std::vector<graph::EdgeList> lists(7);
    for (unsigned edge = 0; edge < 400'000; ++edge) {
        const auto source = static_cast<graph::Node>(random() % (1 + random() % nodes));
        ++loads[source];
        // The root has most, so that ranks sample at different rates.
        const unsigned holder = edge % 2 == 0 ? 0 : edge / 2 % world().size();
        if (holder == world().rank()) lists[edge % lists.size()].ends.push_back({source, 0});
    }
    const std::vector<graph::Node> bounds = mpi::bounds_by_edges(world(), nodes, lists, true);
    double own = 0;
    for (auto node = bounds[world().rank()]; node < bounds[world().rank() + 1]; ++node)
        own += static_cast<double>(loads[node]);
    EXPECT_NEAR(own * world().size() / (400'000 + mpi::arcs_per_node * nodes), 1, 0.03);
}

}  // namespace
}  // namespace chromawalk::test
