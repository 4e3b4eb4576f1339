#pragma once

#include <cstdint>
#include <functional>
#include <span>

#include "chromawalk/core/cohort/pattern.hpp"
#include "chromawalk/io/index/index_file.hpp"
#include "chromawalk/mpi/shuffle/slices.hpp"

namespace chromawalk::mpi {

/// The samples of a study, in the order of their patterns' flips, and the rows that it tests.
struct Study {
    [[nodiscard]] bool tests(const cohort::PatternTracker& pattern) const {
        return pattern.varies() && carriers.contains(pattern.carriers());
    }

    const io::IndexFile& file;
    std::span<const annotation::Label> samples;
    Range carriers;
};

/// The rows of one of the RowTasks that have one pattern.
struct Occurrence {
    [[nodiscard]] std::uint64_t key() const { return hash_high >> 1; }

    std::uint64_t hash_high;
    std::uint64_t hash_low;
    std::uint64_t task;
    std::uint64_t rows;
    std::uint64_t tested_rows;
};

/// The patterns in which the samples differ, each with one rank.
class DistinctPatterns {
public:
    using Visit =
        std::function<void(unsigned worker, cohort::Flips flips, std::span<const Occurrence> occurrences)>;

    /// Collective: one sweep.
    DistinctPatterns(Job& job, const Study& study);

    /// Of the sweep.
    [[nodiscard]] std::uint64_t tasks() const { return tasks_; }

    /// Collective. Visits those of this rank on all threads; consume() also frees them.
    void for_each(const Visit& visit);
    void consume(const Visit& visit);

private:
    void visit_slice(const Visit& visit, const Slice& slice, unsigned worker) const;

    Job& job_;
    ParcelShuffle flips_;
    Shuffle<Occurrence> occurrences_;
    std::uint64_t tasks_ = 0;
};

}  // namespace chromawalk::mpi
