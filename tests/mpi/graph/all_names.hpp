#pragma once

#include <string>
#include <vector>

#include <gmock/gmock.h>

#include "chromawalk/mpi/graph/load.hpp"
#include "chromawalk/mpi/runtime/collectives.hpp"
#include "mpi/world.hpp"

namespace chromawalk::test {

/// Collective. The names of all nodes. Expects a shard to have only its own.
inline graph::Names all_names(const mpi::LoadedGraph& loaded) {
    const graph::Names& own = loaded.graph.names();
    EXPECT_EQ(own.size(), loaded.graph.owned().size());
    if (!loaded.sharded()) return own;
    const std::vector<char> bytes(own.packed().begin(), own.packed().end());
    return graph::Names::of_packed(mpi::to_bytes(mpi::allgatherv(world(), bytes))).value();
}

}  // namespace chromawalk::test
