#include "chromawalk/core/graph/strata.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "chromawalk/core/hash.hpp"

namespace chromawalk::graph {
namespace {

/// The place of each type among all, from the rarest on.
std::vector<Type> ranks_by_rarity(const Graph& graph) {
    std::vector<std::uint64_t> edges(graph.labels()->edge_types.size());
    graph.for_each_edge(graph.owned(), [&](Edge, Arc arc) {
        for (const Type type : graph.typed_edges(arc).types) ++edges[type];
    });
    std::vector<Type> types(edges.size());
    std::iota(types.begin(), types.end(), Type{0});
    std::stable_sort(types.begin(), types.end(), [&](Type a, Type b) { return edges[a] < edges[b]; });
    std::vector<Type> ranks(types.size());
    for (Type rank = 0; rank < types.size(); ++rank) ranks[types[rank]] = rank;
    return ranks;
}

}  // namespace

Strata::Strata(const Graph& graph, bool by_type) : graph_(graph) {
    if (!by_type) return;
    if (!graph.multigraph()) {
        of_pair_ = graph.edge_list().types;
        return;
    }
    stratum_of_type_ = ranks_by_rarity(graph);
    surplus_.resize(stratum_of_type_.size());
    graph.for_each_edge(graph.owned(), [&](Edge, Arc arc) {
        Type rarest = no_type;
        for (const Type type : graph.typed_edges(arc).types)
            rarest = std::min(rarest, stratum_of_type_[type]);
        of_pair_.push_back(rarest);
        arc_of_pair_.push_back(arc);
    });
}

std::span<const Type> Strata::types_of(std::uint64_t pair) const {
    return arc_of_pair_.empty() ? std::span<const Type>() : graph_.typed_edges(arc_of_pair_[pair]).types;
}

std::uint32_t Strata::type_set_hash(std::uint64_t pair) const {
    std::uint64_t hash = 0;
    for (const Type type : types_of(pair)) hash = mix(type, hash + 1);
    return static_cast<std::uint32_t>(hash);
}

void Strata::add_surplus(std::uint64_t pair, double edges) {
    for (const Type type : types_of(pair)) surplus_[stratum_of_type_[type]] += edges;
}

std::uint64_t Strata::corrected(Type stratum, std::uint64_t share) const {
    if (surplus_.empty()) return share;
    return static_cast<std::uint64_t>(
        std::max(0.0, static_cast<double>(share) - std::round(surplus_[stratum])));
}

}  // namespace chromawalk::graph
