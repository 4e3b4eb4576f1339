#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <string>

#include "chromawalk/core/walk/plan.hpp"
#include "chromawalk/io/store/dataset.hpp"
#include "chromawalk/mpi/graph/load.hpp"

namespace chromawalk::mpi {

inline constexpr std::uint64_t most_nodes_of_a_share = 1U << 25;

/// `rows` has plan.length nodes for each of `walks`, with no_node after a dead end.
using TakeWalks = std::function<void(Range walks, std::span<const graph::Node> rows)>;

/// Collective. Makes the walks in order, a batch of bounded size at a time. Each rank's `take` gets its share
/// of every batch, even an empty one, and so may be collective. A share has at most `most_nodes`, or one
/// walk.
void for_each_batch(Job& job, const LoadedGraph& loaded, const walk::Plan& plan, const TakeWalks& take,
                    std::uint64_t most_nodes = most_nodes_of_a_share);

/// Collective. A matrix in one shared file if `path` ends in ".h5", else a line of names for each walk.
void write_walks(Job& job, const LoadedGraph& loaded, const walk::Plan& plan, const std::string& path,
                 io::Attributes origin);

}  // namespace chromawalk::mpi
