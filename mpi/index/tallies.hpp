#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "chromawalk/core/kmer/digest.hpp"
#include "chromawalk/mpi/runtime/cluster.hpp"

namespace chromawalk::mpi {

/// Collective. Each label's tally over all `parts` of all ranks.
[[nodiscard]] inline std::vector<kmer::Tally> sum_tallies(
    Cluster& cluster, std::span<const std::span<const kmer::Tally>> parts) {
    std::vector<kmer::Tally> tallies(parts.front().size());
    for (const auto field : {&kmer::Tally::kmers, &kmer::Tally::hashes}) {
        std::vector<std::uint64_t> sums(tallies.size());
        for (const std::span<const kmer::Tally> part : parts) {
            for (std::size_t label = 0; label < sums.size(); ++label) sums[label] += part[label].*field;
        }
        cluster.sum(sums);
        for (std::size_t label = 0; label < sums.size(); ++label) tallies[label].*field = sums[label];
    }
    return tallies;
}

}  // namespace chromawalk::mpi
