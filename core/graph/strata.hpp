#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "chromawalk/core/graph/graph.hpp"

namespace chromawalk::graph {

/// The groups of pairs that a holdout splits one after the other, in ascending order. Pairs are numbered as
/// in edge_list(), and the graph must outlive this.
///
/// A pair of a multigraph is in the stratum of its rarest type, and rare types come first. It takes its other
/// types along to its part, which their own strata then make up for.
class Strata {
public:
    /// Unless `by_type`, there is one stratum.
    Strata(const Graph& graph, bool by_type);

    [[nodiscard]] Type of(std::uint64_t pair) const { return of_pair_.empty() ? 0 : of_pair_[pair]; }

    /// Equal for pairs of one stratum that have the same types.
    [[nodiscard]] std::uint32_t type_set_hash(std::uint64_t pair) const;

    /// Notes that each type of `pair` got `edges` more test edges than its share, or fewer if negative.
    void add_surplus(std::uint64_t pair, double edges);

    /// A stratum's `share` of test pairs, less the surplus of its type.
    [[nodiscard]] std::uint64_t corrected(Type stratum, std::uint64_t share) const;

private:
    /// None unless a multigraph is split by type.
    [[nodiscard]] std::span<const Type> types_of(std::uint64_t pair) const;

    const Graph& graph_;
    std::vector<Type> of_pair_;
    std::vector<Arc> arc_of_pair_;
    std::vector<Type> stratum_of_type_;
    std::vector<double> surplus_;
};

}  // namespace chromawalk::graph
