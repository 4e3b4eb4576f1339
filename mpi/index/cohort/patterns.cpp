#include "chromawalk/mpi/index/cohort/patterns.hpp"

#include <algorithm>
#include <cassert>
#include <cstddef>
#include <utility>
#include <vector>

#include "chromawalk/core/numbering.hpp"
#include "chromawalk/mpi/index/row_tasks.hpp"

namespace chromawalk::mpi {
namespace {

Sharding sharding_by_hash(const Job& job, const io::IndexFile& file) {
    constexpr std::uint64_t usual_row_bytes = 128;
    return {job, std::uint64_t{1} << 63, usual_row_bytes * file.content().rows};
}

}  // namespace

// A pattern leaves each task once, so even one that millions of rows have fits a slice.
DistinctPatterns::DistinctPatterns(Job& job, const Study& study)
    : job_(job), flips_(job, sharding_by_hash(job, study.file)), occurrences_(job, flips_.sharding()) {
    RowTasks tasks(job, study.file);
    tasks_ = tasks.size();
    std::vector<cohort::PatternTracker> trackers(job.workers.count(),
                                                 {study.samples, study.file.content().labels});
    tasks.for_each_of_share([&](std::uint64_t task, unsigned worker, index::RowCursor& row) {
        cohort::PatternTracker& pattern = trackers[worker];
        Numbering<Uint128> numbers;
        std::vector<Occurrence> found;
        while (row.next()) {
            pattern.follow(row.changes(), row.labels());
            if (!pattern.varies()) continue;
            const std::uint32_t number = numbers.insert(pattern.hash());
            if (number == found.size()) {
                found.push_back({static_cast<std::uint64_t>(pattern.hash() >> 64),
                                 static_cast<std::uint64_t>(pattern.hash()), task, 0, 0});
                flips_.push(worker, {found.back().key(), found.back().hash_low, pattern.flips()});
            }
            ++found[number].rows;
            found[number].tested_rows += study.tests(pattern) ? 1 : 0;
        }
        for (const Occurrence& occurrence : found) occurrences_.push(worker, occurrence);
    });
    flips_.deliver();
    occurrences_.deliver();
}

// Each occurrence came with a parcel, so in the same order the two lists are parallel.
void DistinctPatterns::visit_slice(const Visit& visit, const Slice& slice, unsigned worker) const {
    const auto identity = [](const Occurrence& occurrence) {
        return std::pair(occurrence.key(), occurrence.hash_low);
    };
    const Parcels flips = flips_.read(slice);
    std::vector<Occurrence> occurrences = occurrences_.read(slice);
    std::ranges::sort(occurrences, {}, identity);
    for (std::size_t first = 0, end = 0; first < occurrences.size(); first = end) {
        while (end < occurrences.size() && identity(occurrences[end]) == identity(occurrences[first])) ++end;
        assert(flips[first].tag == occurrences[first].hash_low);
        visit(worker, flips[first].words, std::span(occurrences).subspan(first, end - first));
    }
}

void DistinctPatterns::for_each(const Visit& visit) {
    Slices(job_, {&flips_, &occurrences_}).for_each([&](const Slice& slice, unsigned worker) {
        visit_slice(visit, slice, worker);
    });
}

void DistinctPatterns::consume(const Visit& visit) {
    Slices(job_, {&flips_, &occurrences_}).consume([&](const Slice& slice, unsigned worker) {
        visit_slice(visit, slice, worker);
    });
}

}  // namespace chromawalk::mpi
