#include "chromawalk/mpi/graph/deliver_edges.hpp"

#include <cstdint>
#include <string>
#include <utility>
#include <vector>

#include "chromawalk/mpi/graph/bounds.hpp"
#include "chromawalk/mpi/runtime/messages.hpp"

BOOST_IS_BITWISE_SERIALIZABLE(chromawalk::graph::Edge)

namespace boost::serialization {

template <class Archive>
void serialize(Archive& archive, chromawalk::graph::Edge& edge, unsigned /*version*/) {
    archive& edge.source& edge.target;
}

template <class Archive>
void serialize(Archive& archive, chromawalk::graph::EdgeList& list, unsigned /*version*/) {
    archive& list.ends& list.weights& list.types;
}

}  // namespace boost::serialization

namespace chromawalk::mpi {
namespace {

/// Takes a round's lists from the end of `pending`, and returns a message for each rank.
std::vector<std::string> pack_round(std::vector<graph::EdgeList>& pending, unsigned ranks,
                                    std::span<const graph::Node> bounds, bool directed) {
    constexpr std::uint64_t edges_per_round = 1U << 18;
    const std::uint64_t copies = bounds.empty() ? ranks : 1;
    std::vector<graph::EdgeList> parts(bounds.empty() ? 1 : ranks);
    for (std::uint64_t sent = 0; sent < edges_per_round && !pending.empty(); pending.pop_back()) {
        const graph::EdgeList& list = pending.back();
        for (std::size_t index = 0; index < list.size(); ++index) {
            const unsigned first = bounds.empty() ? 0 : owner_of(list.ends[index].source, bounds);
            const unsigned second =
                bounds.empty() || directed ? first : owner_of(list.ends[index].target, bounds);
            parts[first].append(list, index);
            if (second != first) parts[second].append(list, index);
        }
        sent += copies * list.size();
    }
    std::vector<std::string> outgoing;
    outgoing.reserve(ranks);
    for (const graph::EdgeList& part : parts) outgoing.push_back(part.size() == 0 ? "" : pack(part));
    while (outgoing.size() < ranks) outgoing.push_back(outgoing.front());
    return outgoing;
}

}  // namespace

void deliver_edges(Cluster& cluster, EdgeShare& share, std::span<const graph::Node> bounds) {
    if (cluster.size() == 1) return;
    std::vector<graph::EdgeList> pending = std::exchange(share.lists, {});
    while (cluster.max(pending.size()) > 0) {
        for (std::string& bytes :
             cluster.all_to_all(pack_round(pending, cluster.size(), bounds, share.traits.directed))) {
            if (!bytes.empty()) share.lists.push_back(unpack<graph::EdgeList>(std::move(bytes)));
        }
    }
}

}  // namespace chromawalk::mpi
