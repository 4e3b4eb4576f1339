#include "chromawalk/mpi/graph/read_stored.hpp"

#include <algorithm>
#include <cstdint>
#include <string>
#include <string_view>
#include <utility>

#include "chromawalk/mpi/graph/bounds.hpp"

namespace chromawalk::mpi {
namespace {

/// Collective. Ranks read equal shares of the bytes, and pass each name to the owner of its node.
std::string read_name_range(Cluster& cluster, const io::StoredGraph& file,
                            std::span<const graph::Node> bounds) {
    std::vector<std::string> texts(cluster.size());
    {
        const std::string read = file.read_node_names(cluster.share(file.name_bytes()));
        const Range nodes = cluster.exscan(std::ranges::count(read, '\0'));
        file.expect_node_names(cluster.max(nodes.end));
        std::size_t end = 0;
        for (std::uint64_t rank = 0, node = nodes.begin; rank < texts.size(); ++rank) {
            const std::size_t begin = end;
            for (; node < std::min<std::uint64_t>(bounds[rank + 1], nodes.end); ++node)
                end = read.find('\0', end) + 1;
            texts[rank] = read.substr(begin, end - begin);
        }
    }
    texts = cluster.all_to_all(std::move(texts));
    std::size_t bytes = 0;
    for (const std::string& text : texts) bytes += text.size();
    std::string packed;
    packed.reserve(bytes);
    for (const std::string& text : texts) packed += text;
    return packed;
}

}  // namespace

std::vector<graph::Node> stored_bounds(Cluster& cluster, const io::StoredGraph& file, graph::Node nodes) {
    return bounds_by_degrees(cluster, nodes, file.read_degrees(cluster.share({0, nodes})));
}

graph::Names read_stored_names(Cluster& cluster, const io::StoredGraph& file,
                               std::span<const graph::Node> bounds) {
    if (bounds.size() > 2) return file.to_node_names(read_name_range(cluster, file, bounds));
    graph::Names all = file.to_node_names(file.read_node_names(file.name_bytes()));
    file.expect_node_names(all.size());
    return all;
}

void insert_stored_names(Cluster& cluster, const io::StoredGraph& file, NameDictionary& names) {
    const std::uint64_t round_bytes = std::uint64_t{cluster.size()} << 22;
    const Range bytes = file.name_bytes();
    std::uint64_t read = 0;
    for (std::uint64_t round = 0; round < divide_up(bytes.size(), round_bytes); ++round)
        read += names.insert(file.read_node_names(cluster.share(bytes.block(round, round_bytes)))).size();
    file.expect_node_names(cluster.sum(read));
    file.expect_node_names(names.size());
}

}  // namespace chromawalk::mpi
