#include "chromawalk/mpi/index/cohort/distance_sums.hpp"

#include <algorithm>
#include <functional>
#include <span>
#include <utility>

namespace chromawalk::mpi {

DistanceSums::DistanceSums(std::size_t samples, std::size_t copies) : copies_(copies) {
    for (Copy& copy : copies_) copy.differences = cohort::SharedDifferences(samples);
}

void DistanceSums::add(unsigned worker, cohort::Flips flips, std::uint64_t weight) {
    Copy& copy = copies_[worker % copies_.size()];
    const std::scoped_lock lock(copy.mutex);
    cohort::add_pattern(flips, weight, copy.differences);
}

cohort::Distances DistanceSums::finish(Cluster& cluster) {
    cohort::SharedDifferences total = std::move(copies_.front().differences);
    for (const Copy& copy : std::span(copies_).subspan(1))
        std::ranges::transform(total.values(), copy.differences.values(), total.values().begin(),
                               std::plus());
    copies_.clear();
    cluster.sum(total.values());
    return cluster.is_root() ? cohort::distances_from(std::move(total)) : cohort::Distances();
}

}  // namespace chromawalk::mpi
