#include "chromawalk/mpi/index/build/graph/fragments.hpp"

#include <algorithm>
#include <deque>
#include <vector>

#include "chromawalk/core/cache_line.hpp"
#include "chromawalk/core/compaction/compactor.hpp"
#include "chromawalk/core/compaction/count_filter.hpp"
#include "chromawalk/core/hash.hpp"
#include "chromawalk/core/radix_sort.hpp"
#include "chromawalk/core/range_set.hpp"
#include "chromawalk/mpi/index/build/graph/run_shuffle.hpp"
#include "chromawalk/mpi/index/build/graph/splitting.hpp"
#include "chromawalk/mpi/index/build/work_files.hpp"
#include "chromawalk/mpi/shuffle/slices.hpp"
#include "chromawalk/mpi/store/steps.hpp"

namespace chromawalk::mpi {
namespace {

using compaction::LabelledRun;

struct InGroup {
    compaction::Group group;

    [[nodiscard]] std::uint64_t key() const { return group; }
};

using SuperKmers = RunShuffle<InGroup>;

/// A slice's records and their order take half of a worker's memory, and one group the other half.
constexpr unsigned slice_expansion = 8;

/// One more than the label of a counted run, and 0 for any other.
constexpr auto counter_of = [](const SuperKmers::Entry& entry) {
    return entry.run.count() > 0 ? entry.run.counted_label() + 1 : 0;
};

/// One worker's compaction of groups. A group that outgrows its memory is passed on, in smaller groups.
template <class Word>
class alignas(unshared) GroupWorker {
public:
    GroupWorker(const GraphOptions& options, annotation::Label labels, BlockPieces& out)
        : most_bytes_(options.limits.group_bytes),
          min_counts_(options.min_counts),
          counts_(std::ranges::max(min_counts_) > 1),
          filter_(options.spec),
          kmers_(options.spec, min_counts_),
          compactor_(options.spec, labels, options.with_last_edges,
                     [&out](std::span<const std::uint32_t> words) { out.add(0, std::as_bytes(words)); }) {}

    /// `records` are whole groups. Without `smaller`, each is compacted whatever its size.
    void compact(std::span<const std::uint32_t> records, const compaction::TakeSuperKmer& smaller) {
        std::vector<SuperKmers::Entry> all = in_order(records);
        for (std::size_t begin = 0, end = 0; begin < all.size(); begin = end) {
            for (; end < all.size() && all[end].head.group == all[begin].head.group; ++end)
                SuperKmers::prefetch_ahead(all, end);
            const Runs group = without_rare_runs(std::span(all).subspan(begin, end - begin));
            if (group.empty()) continue;
            if (gather(group, smaller ? most_bytes_ : unlimited, false) == group.size()) {
                kmers_.finish();
                compactor_.compact(kmers_);
            } else {
                pass_on(group, smaller);
            }
        }
    }

    /// `records` are a part of one group.
    void pass_on(std::span<const std::uint32_t> records, const compaction::TakeSuperKmer& smaller) {
        pass_on(in_order(records), smaller);
    }

    /// `slice` is one group that cannot be split: its few k-mers have very many labels. These are counted and
    /// united in passes, each of which takes about half of `most_bytes`.
    void compact_in_passes(const SuperKmers& from, const Slice& slice, std::uint64_t most_bytes) {
        const std::uint64_t passes = 2 * divide_up(slice.bytes, most_bytes);
        const InGroup head{static_cast<compaction::Group>(slice.keys.begin)};
        std::vector<std::uint32_t> united;
        for (std::uint64_t pass = 0; pass < passes; ++pass) {
            std::vector<std::uint32_t> some;
            std::uint64_t uncounted = 0;
            from.read_in_parts(slice, most_bytes / 2, [&](std::span<const std::uint32_t> part) {
                for (const SuperKmers::Entry& entry : SuperKmers::entries_of(part)) {
                    const std::uint64_t lot = counter_of(entry) != 0 ? counter_of(entry) : uncounted++;
                    if (mix(lot) % passes == pass) SuperKmers::append_record(head, entry.run, some);
                }
            });
            if (some.empty()) continue;
            gather(in_order(some), unlimited, false);
            kmers_.finish();
            kmers_.pass_on(
                [&](compaction::Group, LabelledRun run) { SuperKmers::append_record(head, run, united); });
        }
        compact(united, {});
    }

    void flush() { compactor_.flush(); }

private:
    static constexpr std::uint64_t unlimited = ~std::uint64_t{0};

    using Runs = std::span<const SuperKmers::Entry>;

    [[nodiscard]] std::vector<SuperKmers::Entry> in_order(std::span<const std::uint32_t> records) const {
        std::vector<SuperKmers::Entry> entries = SuperKmers::entries_of(records);
        if (counts_) radix_sort(entries, counter_of);
        radix_sort(entries, [](const auto& one) { return one.head.group; });
        return entries;
    }

    /// Moves those to the front that are not ruled out by the filter. `group` must be whole.
    [[nodiscard]] Runs without_rare_runs(std::span<SuperKmers::Entry> group) {
        if (!counts_) return group;
        auto kept = group.begin();
        for (auto begin = group.begin(), end = begin; begin != group.end(); begin = end) {
            end = std::find_if(begin, group.end(),
                               [&](const auto& one) { return counter_of(one) != counter_of(*begin); });
            const bool is_filtered =
                counter_of(*begin) != 0 && end - begin <= compaction::CountFilter::most_runs;
            if (is_filtered) {
                filter_.reset(end - begin, min_counts_[begin->run.counted_label()]);
                for (const SuperKmers::Entry& entry : std::span(begin, end)) filter_.add(entry.run);
            }
            for (const SuperKmers::Entry& entry : std::span(begin, end)) {
                if (!is_filtered || filter_.may_suffice(entry.run)) *kept++ = entry;
            }
        }
        return {group.begin(), kept};
    }

    /// Takes runs until they fill `most_bytes`, and returns their number.
    std::size_t gather(Runs runs, std::uint64_t most_bytes, bool keep_counts) {
        kmers_.reset(8 * runs.size(), keep_counts);
        std::size_t taken = 0;
        do {
            kmers_.add(runs[taken++].run);
        } while (taken < runs.size() && kmers_.bytes() < most_bytes);
        return taken;
    }

    void pass_on(Runs runs, const compaction::TakeSuperKmer& smaller) {
        while (!runs.empty()) {
            runs = runs.subspan(gather(runs, most_bytes_, true));
            kmers_.finish();
            kmers_.pass_on(smaller);
        }
    }

    std::uint64_t most_bytes_;
    std::span<const std::uint16_t> min_counts_;
    bool counts_;
    compaction::CountFilter filter_;
    compaction::GroupKmers<Word> kmers_;
    compaction::Compactor<Word> compactor_;
};

/// The groups that earlier steps have compacted. Their ranges overlap where jobs have differed in their
/// shards.
RangeSet finished_groups(const Steps& steps) {
    std::vector<Range> ranges;
    for (const io::StoreReader& file : steps.files())
        std::ranges::copy(file.read<Range>(work::finished_groups), std::back_inserter(ranges));
    return RangeSet(std::move(ranges));
}

/// Of the super-k-mers, whose headers and overlaps take several times the bytes of their bases.
std::uint64_t guess_bytes(const io::Inputs& inputs, const Batches& batches) {
    constexpr std::uint64_t text_growth = 12;
    std::uint64_t bytes = text_growth * batches.texts.bytes() + 2 * batches.lists.bytes();
    for (std::size_t index = 0; index < batches.labels.of_index.size(); ++index)
        bytes += text_growth * inputs.files[index].bytes;
    return bytes;
}

void split_inputs(Job& job, const io::Inputs& inputs, const Batches& batches, const GraphOptions& options,
                  const RangeSet& finished, SuperKmers& out) {
    std::vector<compaction::SuperKmerSplitter> splitters;
    for (unsigned worker = 0; worker < job.workers.count(); ++worker) {
        splitters.emplace_back(options.spec.k, batches.labels.count(),
                               [&, worker](compaction::Group group, LabelledRun run) {
                                   if (!finished.contains(group)) out.push(worker, {group}, run);
                               });
    }
    split_indexes(job, inputs, batches.labels, splitters);
    split_batches(job, batches, options, splitters);
}

template <class Word>
void compact_in_steps(Job& job, Steps& steps, SuperKmers& super_kmers, annotation::Label labels,
                      const GraphOptions& options) {
    BlockPieces fragments(job, work::fragments);
    std::deque<GroupWorker<Word>> workers;
    while (workers.size() < job.workers.count()) workers.emplace_back(options, labels, fragments);

    Slices slices(job, {&super_kmers}, slice_expansion, Slices::Oversize::streamed);
    while (!steps.is_complete()) {
        steps.start();
        SuperKmers passed_on(job, Sharding(job, compaction::group_count, super_kmers.total_bytes() / 4));
        Pieces finished(job);
        const auto compact_slice = [&](const Slice& slice, unsigned worker) {
            const auto smaller = [&](compaction::Group group, LabelledRun run) {
                passed_on.push(worker, {group}, run);
            };
            if (slice.bytes <= slices.most_bytes())
                return workers[worker].compact(super_kmers.read(slice), smaller);
            super_kmers.read_in_parts(slice, slices.most_bytes(), [&](std::span<const std::uint32_t> part) {
                workers[worker].pass_on(part, smaller);
            });
        };
        finished.add(0, slices.consume_until([&] { return steps.is_due(); }, compact_slice));
        Slices(job, {&passed_on}, slice_expansion, Slices::Oversize::streamed)
            .consume([&](const Slice& slice, unsigned worker) {
                if (slice.bytes <= slices.most_bytes())
                    return workers[worker].compact(passed_on.read(slice), {});
                workers[worker].compact_in_passes(passed_on, slice, slices.most_bytes());
            });
        for (GroupWorker<Word>& worker : workers) worker.flush();
        steps.commit(job.cluster.max(slices.is_consumed() ? 0 : 1) == 0, [&](SharedFile& file) {
            fragments.write(file);
            file.add(work::finished_groups, finished);
        });
    }
}

}  // namespace

BlockFiles find_fragments(Job& job, WorkDir& work, const io::Inputs& inputs, const Batches& batches,
                          const GraphOptions& options) {
    Steps steps(job, work, work::fragment_steps, options.limits.step_seconds);
    job.stage(work::fragment_steps, [&] {
        if (steps.is_complete()) return false;
        SuperKmers super_kmers(job, Sharding(job, compaction::group_count, guess_bytes(inputs, batches)));
        split_inputs(job, inputs, batches, options, finished_groups(steps), super_kmers);
        options.spec.with_word([&]<class Word>(Word) {
            compact_in_steps<Word>(job, steps, super_kmers, batches.labels.count(), options);
        });
        return true;
    });
    return {steps.files(), work::fragments};
}

}  // namespace chromawalk::mpi
