#pragma once

#include <cstdint>

#include "chromawalk/core/index/index.hpp"
#include "chromawalk/mpi/shuffle/sharding.hpp"

namespace chromawalk::mpi {

/// Collective. For keys that stand for `key_nodes` nodes each, and have about as many records as those have
/// relations. The conserved core of a species is a few long paths, which would otherwise go to one rank.
[[nodiscard]] Sharding sharding_by_relations(Job& job, const index::Index& index, std::uint64_t key_nodes,
                                             std::uint64_t bytes);

}  // namespace chromawalk::mpi
