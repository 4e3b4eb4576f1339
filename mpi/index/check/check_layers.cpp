#include "chromawalk/mpi/index/check/check_layers.hpp"

#include <atomic>
#include <vector>

#include "chromawalk/core/coordinates/invariants.hpp"
#include "chromawalk/io/index/layers.hpp"

namespace chromawalk::mpi {
namespace {

/// Collective. The sum of `of_some(range)` over ranges that make up `total`.
template <class OfSome>
std::uint64_t sum_in_parts(Job& job, std::uint64_t total, OfSome of_some) {
    constexpr std::uint64_t part = 1024;
    std::atomic<std::uint64_t> sum = 0;
    job.for_each_of_share(divide_up(total, part), [&](std::size_t task, unsigned) {
        sum += of_some(Range{0, total}.block(task, part));
    });
    return job.cluster.sum(sum);
}

void check_counts(Job& job, const io::IndexFile& file, const CheckPlan& plan) {
    const index::Index index = plan.open_for_rows(file);
    const counts::Counts stored = io::open_counts(file);
    const std::uint64_t sum = sum_in_parts(job, stored.tiles.blocking().total, [&](Range tiles) {
        std::uint64_t own = 0;
        counts::for_each_tile(index, stored, tiles,
                              [&](std::uint64_t, const std::vector<counts::Span>& spans) {
                                  for (const counts::Span& span : spans) {
                                      if (span.count == 0)
                                          throw Inconsistent("a k-mer of a label has the count 0");
                                      own += std::uint64_t{span.count} * (span.end - span.begin);
                                  }
                              });
        return own;
    });
    if (sum != file.layers().count_sum)
        throw Inconsistent("the sum of its counts is {}, but it states {}", sum, file.layers().count_sum);
}

void check_coordinates(Job& job, const io::IndexFile& file) {
    const coordinates::Coordinates stored = io::open_coordinates(file);
    sum_in_parts(job, stored.record_count(), [&](Range records) {
        coordinates::check_records(stored, records);
        return records.size();
    });
    std::atomic<std::uint64_t> kmers = 0;
    const std::uint64_t of_ways = sum_in_parts(job, stored.block_count(), [&](Range blocks) {
        const coordinates::WayTally tally = coordinates::check_ways(stored, blocks);
        kmers += tally.kmers;
        return tally.posting_hashes;
    });
    const std::uint64_t of_postings = sum_in_parts(job, stored.postings.blocking().total, [&](Range tiles) {
        return coordinates::check_postings(stored, tiles);
    });
    if (of_ways != of_postings) throw Inconsistent("its postings are not those of its records");
    if (job.cluster.sum(kmers) < file.content().relations)
        throw Inconsistent("its records have fewer k-mers than its labels");
}

}  // namespace

void check_layers(Job& job, const io::IndexFile& file, const CheckPlan& plan) {
    if (file.layers().has_counts) check_counts(job, file, plan);
    if (file.layers().has_coordinates) check_coordinates(job, file);
}

}  // namespace chromawalk::mpi
