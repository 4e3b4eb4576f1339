#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "chromawalk/mpi/runtime/job.hpp"

namespace chromawalk::mpi {

struct SimilarityOptions {
    std::string index;
    std::string output;
    long double min_jaccard = 0;
    std::optional<std::uint64_t> top;  // a pair stays if it is among the best this many of either label
};

/// Collective. Writes the pairs of labels that share k-mers, in the order of the labels. Ranks and threads
/// share the labels block by block.
void write_similarity(Job& job, const SimilarityOptions& options);

}  // namespace chromawalk::mpi
