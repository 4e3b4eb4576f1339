#include "chromawalk/mpi/walk/fetch_names.hpp"

#include <cstdint>
#include <utility>

#include "chromawalk/core/radix_sort.hpp"
#include "chromawalk/mpi/graph/bounds.hpp"
#include "chromawalk/mpi/runtime/collectives.hpp"

namespace chromawalk::mpi {
namespace {

/// Returns the distinct nodes of `rows` by owner, ascending, and puts their places in that order into `rows`.
PerRank<graph::Node> renumber_distinct(std::span<graph::Node> rows, std::span<const graph::Node> bounds) {
    struct Mention {
        graph::Node node;
        std::uint32_t at;
    };
    std::vector<Mention> mentions;
    mentions.reserve(rows.size());
    for (std::uint32_t at = 0; at < rows.size(); ++at) {
        if (rows[at] != graph::no_node) mentions.push_back({rows[at], at});
    }
    radix_sort(mentions, [](Mention mention) { return mention.node; });

    PerRank<graph::Node> distinct(bounds.size() - 1);
    graph::Node count = 0;
    graph::Node last = graph::no_node;
    for (const Mention mention : mentions) {
        if (std::exchange(last, mention.node) != mention.node) {
            distinct[owner_of(mention.node, bounds)].push_back(mention.node);
            ++count;
        }
        rows[mention.at] = count - 1;
    }
    return distinct;
}

}  // namespace

NamedRows fetch_names(Cluster& cluster, const LoadedGraph& loaded, std::span<const graph::Node> rows) {
    NamedRows named{{}, {rows.begin(), rows.end()}};
    const PerRank<graph::Node> requests = alltoallv(cluster, renumber_distinct(named.rows, loaded.bounds));
    std::vector<std::string> replies(cluster.size());
    for (unsigned rank = 0; rank < cluster.size(); ++rank) {
        for (const graph::Node node : requests[rank])
            replies[rank].append(loaded.graph.name_of(node)).push_back('\0');
    }
    for (const std::string& reply : cluster.all_to_all(std::move(replies))) named.names += reply;
    return named;
}

}  // namespace chromawalk::mpi
