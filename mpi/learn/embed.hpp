#pragma once

#include <cstdint>
#include <string>

#include "chromawalk/core/learn/embed/trainer.hpp"
#include "chromawalk/mpi/runtime/job.hpp"

namespace chromawalk::mpi {

struct EmbeddingRecipe {
    learn::EmbeddingPlan plan;
    std::string cache;  ///< A folder, or nothing.
};

/// Who trains a model.
enum class TrainingScope : std::uint8_t { all_ranks, this_rank };

/// A vector for each node, on every rank in `scope`; collective if that is all of them. Threads train
/// without locks, so only runs with one thread and equal ranks repeat exactly.
[[nodiscard]] learn::Matrix embed(Job& job, TrainingScope scope, const graph::Graph& graph,
                                  const EmbeddingRecipe& recipe);

}  // namespace chromawalk::mpi
