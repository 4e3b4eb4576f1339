#include "chromawalk/mpi/graph/listed_nodes.hpp"

#include <algorithm>
#include <cstdint>
#include <string_view>
#include <utility>
#include <vector>

#include "chromawalk/io/graph/node_list.hpp"

namespace chromawalk::mpi {

std::string add_listed_nodes(Job& job, const std::string& path, NameDictionary& names,
                             graph::Labels& labels) {
    constexpr std::size_t round_bytes = 1U << 22;
    const io::NodeList list = job.cluster.is_root() ? io::read_node_list(path, job.log) : io::NodeList();
    std::vector<graph::Node> nodes;
    for (std::string_view rest = list.names; job.cluster.max(rest.size()) > 0;) {
        const std::size_t bytes = rest.size() <= round_bytes ? rest.size() : rest.find('\0', round_bytes) + 1;
        const std::vector<graph::Node> numbers = names.insert(rest.substr(0, bytes));
        nodes.insert(nodes.end(), numbers.begin(), numbers.end());
        rest.remove_prefix(bytes);
    }
    io::add_node_types(list, nodes, labels);
    return list.names.substr(0, list.names.find('\0'));
}

void deal_node_types(Cluster& cluster, std::span<const graph::Node> bounds, graph::Labels& labels) {
    labels.node_types = graph::Names::of_packed(cluster.broadcast(labels.node_types.packed())).value();
    std::vector<graph::Type> all = std::exchange(labels.type_of_node, {});
    if (bounds.empty()) {
        labels.type_of_node = allgatherv(cluster, std::move(all));
        return;
    }
    const auto at = [&](std::uint64_t node) {
        return all.data() + std::min<std::uint64_t>(node, all.size());
    };
    PerRank<graph::Type> parts(cluster.size());
    for (unsigned rank = 0; rank < cluster.size(); ++rank)
        parts[rank].assign(at(bounds[rank]), at(bounds[rank + 1]));
    labels.type_of_node = std::move(alltoallv(cluster, std::move(parts)).front());
}

}  // namespace chromawalk::mpi
