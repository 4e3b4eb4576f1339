#include "chromawalk/mpi/index/cohort/ranking.hpp"

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <deque>
#include <numeric>
#include <span>
#include <string>
#include <string_view>

#include "chromawalk/core/cache_line.hpp"
#include "chromawalk/core/numbering.hpp"
#include "chromawalk/mpi/index/cohort/best_hits.hpp"
#include "chromawalk/mpi/index/row_tasks.hpp"

namespace chromawalk::mpi {
namespace {

// A line's key: the negated statistic, and below it the part of the index that the row is in, so that the
// many lines of one pattern can be cut into slices.
constexpr unsigned key_bits = 63;
constexpr unsigned part_bits = key_bits - cohort::Statistic::bits;

std::uint64_t place_of(cohort::Statistic statistic) {
    return (std::uint64_t{1} << cohort::Statistic::bits) - 1 - statistic.code;
}

Sharding sharding_by_statistic(const Job& job, const Study& study, const Scan& scan) {
    constexpr unsigned shift = key_bits - cohort::StatisticHistogram::bin_bits;
    constexpr std::uint64_t bytes_per_line = 80;
    const std::span<const std::uint64_t> counts = scan.histogram.counts();
    std::vector<std::uint64_t> before(counts.size() + 1);
    std::partial_sum(counts.rbegin(), counts.rend(), before.begin() + 1);
    const std::uint64_t bytes =
        scan.tested_rows * (bytes_per_line + study.file.content().spec.k) + study.file.content().kmers;
    return {job, std::uint64_t{1} << key_bits, bytes,
            [&](std::uint64_t key) { return before[key >> shift]; }};
}

/// One thread's.
class alignas(unshared) LineMaker {
public:
    LineMaker(const Study& study, const cohort::FamilyWise& family_wise, const kmer::Graph& graph)
        : study_(study),
          family_wise_(family_wise),
          pattern_(study.samples, study.file.content().labels),
          paths_(graph) {}

    [[nodiscard]] const BestHits& best() const { return best_; }

    /// For the `results` of one task.
    void make_lines(index::RowCursor& row, std::span<const TestResult> results, unsigned worker,
                    ParcelShuffle& lines) {
        numbers_.reset(results.size());
        for (const TestResult& result : results) numbers_.insert(result.hash());
        while (row.next()) {
            pattern_.follow(row.changes(), row.labels());
            if (!study_.tests(pattern_)) continue;
            if (const std::uint32_t number = numbers_.find(pattern_.hash()); number < results.size())
                lines.push(worker, line_of(row, results[number]));
        }
    }

private:
    Parcel line_of(const index::RowCursor& row, const TestResult& result) {
        io::Association association{pattern_.carriers() / static_cast<double>(study_.samples.size()),
                                    pattern_.is_complement() ? 0 - result.beta : result.beta, result.p_value,
                                    family_wise_.adjusted(result.statistic)};
        // With few patterns, chance could put it below the single test's.
        if (association.adjusted_p_value)
            association.adjusted_p_value = std::max(*association.adjusted_p_value, result.p_value);
        line_.clear();
        paths_.spell_in_pieces(row.nodes(), [&](std::string_view letters) { line_ += letters; });
        const std::uint64_t place = place_of(result.statistic);
        best_.add({place, result.hash_low, pattern_.is_complement() == (result.beta > 0) ? 1U : 0U},
                  association, line_, row.nodes().size());
        association.append_to(line_);

        words_.assign(line_.size() / sizeof(std::uint32_t) + 1, 0);
        std::memcpy(words_.data(), line_.data(), line_.size());
        const std::uint64_t part =
            Range{0, study_.file.content().rows}.part_of(row.row(), std::uint64_t{1} << part_bits);
        return {place << part_bits | part, row.row(), words_};
    }

    const Study& study_;
    const cohort::FamilyWise& family_wise_;
    cohort::PatternTracker pattern_;
    kmer::PathCursor paths_;
    Numbering<Uint128> numbers_;
    BestHits best_;
    std::string line_;
    std::vector<std::uint32_t> words_;  // the line, and a zero byte or more
};

/// Collective.
BestHits make_lines(Job& job, const Study& study, Scan& scan, const cohort::FamilyWise& family_wise,
                    ParcelShuffle& lines) {
    RowTasks tasks(job, study.file);
    std::deque<LineMaker> makers;
    while (makers.size() < job.workers.count()) makers.emplace_back(study, family_wise, tasks.index().graph);
    Slices(job, {&scan.results}, 2).consume([&](const Slice& slice, unsigned worker) {
        std::vector<TestResult> results = scan.results.read(slice);
        std::ranges::sort(results, {}, &TestResult::task);
        for (auto first = results.begin(), end = first; first != results.end(); first = end) {
            end = std::ranges::upper_bound(results, first->task, {}, &TestResult::task);
            study.file.store().with_context([&] {
                makers[worker].make_lines(tasks.start(first->task, worker), {first, end}, worker, lines);
            });
        }
    });
    BestHits best;
    for (const LineMaker& maker : makers) best.add(maker.best());
    return best;
}

}  // namespace

std::vector<io::Hit> write_ranking(Job& job, const Study& study, Scan& scan,
                                   const cohort::FamilyWise& family_wise, OrderedText& output) {
    ParcelShuffle lines(job, sharding_by_statistic(job, study, scan));
    const BestHits best = make_lines(job, study, scan, family_wise, lines);
    const Slices slices(job, {&lines}, 2);
    output.write(slices.size(), [&](std::size_t slice, unsigned, io::TextBuffer& text) {
        for (const Parcel& line : lines.read(slices[slice]))
            text.append(reinterpret_cast<const char*>(line.words.data()));
    });
    output.commit();
    return best.gather(job.cluster);
}

}  // namespace chromawalk::mpi
