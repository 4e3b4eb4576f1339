#pragma once

#include <cstddef>
#include <cstdint>
#include <mutex>
#include <vector>

#include "chromawalk/core/cohort/regression.hpp"
#include "chromawalk/core/cohort/significance.hpp"
#include "chromawalk/mpi/index/cohort/patterns.hpp"

namespace chromawalk::mpi {

/// A pattern's test, on its way back to one of the RowTasks that have the pattern.
struct TestResult {
    [[nodiscard]] std::uint64_t key() const { return task; }
    [[nodiscard]] Uint128 hash() const { return Uint128{hash_high} << 64 | hash_low; }

    std::uint64_t task;
    std::uint64_t hash_high;
    std::uint64_t hash_low;
    cohort::Statistic statistic;
    double beta;
    double p_value;
};

/// Lists of patterns as cohort::append_pattern() makes them, which may spill.
class PatternLists {
public:
    explicit PatternLists(PagePool& pool) : bytes_(pool) {}

    /// For any thread. Clears the list.
    void take(std::vector<std::uint32_t>& list);

    [[nodiscard]] std::size_t size() const { return starts_.size() - 1; }
    [[nodiscard]] std::vector<std::uint32_t> read(std::size_t list) const;

private:
    std::mutex mutex_;
    SpillBuffer bytes_;
    std::vector<std::uint64_t> starts_{0};
};

/// The tests of the observed trait, one for each distinct pattern.
struct Scan {
    /// Collective.
    Scan(Job& job, DistinctPatterns& patterns, const cohort::Regression& regression, std::uint64_t rows);

    Shuffle<TestResult> results;
    PatternLists tested;  ///< By this rank.

    // Over all ranks.
    cohort::StatisticHistogram histogram;
    std::uint64_t tested_rows = 0;
    std::uint64_t collinear_rows = 0;  ///< Those that the covariates determine, which have no test.
};

}  // namespace chromawalk::mpi
