#pragma once

#include <cstddef>
#include <cstdint>
#include <mutex>
#include <vector>

#include "chromawalk/core/cache_line.hpp"
#include "chromawalk/core/cohort/distances.hpp"
#include "chromawalk/mpi/runtime/cluster.hpp"

namespace chromawalk::mpi {

/// Adds up the distances between samples from the patterns that all threads of all ranks meet.
class DistanceSums {
public:
    /// Threads share a copy of the matrix if there are fewer `copies` than them.
    DistanceSums(std::size_t samples, std::size_t copies);

    void add(unsigned worker, cohort::Flips flips, std::uint64_t weight);

    /// Collective, and the last call. The root gets them.
    [[nodiscard]] cohort::Distances finish(Cluster& cluster);

private:
    struct alignas(unshared) Copy {
        std::mutex mutex;
        cohort::SharedDifferences differences;
    };

    std::vector<Copy> copies_;
};

}  // namespace chromawalk::mpi
