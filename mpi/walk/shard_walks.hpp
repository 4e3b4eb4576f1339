#pragma once

#include <span>

#include "chromawalk/core/walk/law.hpp"
#include "chromawalk/mpi/runtime/job.hpp"

namespace chromawalk::mpi {

/// Collective. What a Generator would give on the whole graph, where `law` has only this rank's shard. Fills
/// the `rows` of this rank's share of `walks`, which must be fewer than 2^32.
void walk_shards(Job& job, const walk::Law& law, std::span<const graph::Node> bounds, Range walks,
                 std::span<graph::Node> rows);

}  // namespace chromawalk::mpi
