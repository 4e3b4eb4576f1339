#include "chromawalk/core/cohort/distances.hpp"

#include <cstddef>
#include <numeric>
#include <span>
#include <vector>

namespace chromawalk::cohort {

void add_pattern(Flips flips, std::uint64_t weight, SharedDifferences& differences) {
    for (std::size_t last = 0; last < flips.size(); ++last, weight = -weight) {
        const std::span<std::uint64_t> row = differences[flips[last]];
        std::uint64_t signed_weight = weight;
        for (const std::uint32_t flip : flips.first(last + 1)) {
            row[flip] += signed_weight;
            signed_weight = -signed_weight;
        }
    }
}

// Summed from the first sample on, the differences count each pattern as the first sample lacks it. That
// changes what two samples share, but not their distance.
Distances distances_from(SharedDifferences differences) {
    const std::size_t size = differences.size();
    SharedDifferences& shared = differences;
    for (std::size_t row = 0; row < size; ++row) {
        for (std::size_t column = row + 1; column < size; ++column) shared[row][column] = shared[column][row];
        std::partial_sum(shared[row].begin(), shared[row].end(), shared[row].begin());
        if (row == 0) continue;
        for (std::size_t column = 0; column < size; ++column) shared[row][column] += shared[row - 1][column];
    }
    std::vector<std::uint64_t> own(size);
    for (std::size_t row = 0; row < size; ++row) own[row] = shared[row][row];
    Distances distances(size);
    for (std::size_t row = 0; row < size; ++row) {
        for (std::size_t column = 0; column < size; ++column)
            distances[row][column] = static_cast<double>(own[row] + own[column] - 2 * shared[row][column]);
    }
    return distances;
}

// Gower's centring, as these distances are squared Euclidean ones.
SquareMatrix<double> kinship_from(Distances distances) {
    const std::size_t size = distances.size();
    const auto mean_of = [&](std::span<const double> values) {
        return std::accumulate(values.begin(), values.end(), 0.0) / static_cast<double>(size);
    };
    std::vector<double> means(size);
    for (std::size_t row = 0; row < size; ++row) means[row] = mean_of(distances[row]);
    const double mean = mean_of(means);
    if (mean == 0) return distances;
    for (std::size_t row = 0; row < size; ++row) {
        for (std::size_t column = 0; column < size; ++column)
            distances[row][column] = (means[row] + means[column] - mean - distances[row][column]) / mean;
    }
    return distances;
}

}  // namespace chromawalk::cohort
