#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <vector>

#include "chromawalk/mpi/runtime/cluster.hpp"

namespace chromawalk::mpi {

/// What one rank has used since it started.
struct Usage {
    enum Count : std::uint8_t {
        busy_microseconds,  ///< Without waiting for other ranks, like the next.
        cpu_microseconds,
        messages,
        collectives,
        bytes_sent,
        bytes_received,
        bytes_read,
        bytes_written,
        bytes_spilled,
        bytes_held,  ///< Those that it owned in shuffles and files.
        kinds,
    };

    /// Without the last two counts.
    [[nodiscard]] static Usage of_this_rank(const Cluster& cluster);

    [[nodiscard]] std::uint64_t operator[](Count count) const { return counts[count]; }

    std::array<std::uint64_t, kinds> counts{};
};

/// The cost of one stage, over all ranks.
struct StageCost {
    std::string name;
    bool reused = false;
    double seconds = 0;
    std::uint64_t peak_bytes = 0;  // of the largest rank
    Usage total{};
    Usage largest{};  // each count's own maximum
    std::vector<StageCost> parts{};

    /// Collective. Sets the counts, from those of this rank.
    void measure(Cluster& cluster, const Usage& before, const Usage& after, std::uint64_t own_peak_bytes);

    /// The largest rank's count over the mean.
    [[nodiscard]] double imbalance(Usage::Count count, unsigned ranks) const {
        return static_cast<double>((largest[count] + 1) * ranks) / static_cast<double>(total[count] + ranks);
    }
};

}  // namespace chromawalk::mpi
