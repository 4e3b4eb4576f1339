#include "chromawalk/mpi/index/build/graph/spectra.hpp"

#include <algorithm>
#include <bit>
#include <functional>
#include <utility>

#include "chromawalk/core/counts/valley.hpp"
#include "chromawalk/core/hash.hpp"
#include "chromawalk/core/intervals/sum.hpp"
#include "chromawalk/io/index/layout.hpp"
#include "chromawalk/mpi/index/build/graph/batch_reader.hpp"
#include "chromawalk/mpi/shuffle/slices.hpp"

namespace chromawalk::mpi {
namespace {

using annotation::Label;
using intervals::tile_size;

/// A sampled k-mer of a label, and some of its count.
struct Sampled {
    std::uint64_t hash;
    Label label;
    counts::Count count;

    [[nodiscard]] std::uint64_t key() const { return mix(hash, label) >> 32; }
};

struct SpectrumBin {
    std::uint64_t label;
    counts::Histogram::Bin bin;

    [[nodiscard]] std::uint64_t key() const { return label; }
};

/// A label samples the k-mers whose hashes end in so many zeros: about 128 times the root of their number.
unsigned zeros_for(std::uint64_t occurrences) {
    return std::max(static_cast<unsigned>(std::bit_width(occurrences)) / 2, 7U) - 7;
}

/// Collective. The k-mers of each label's sequences.
std::vector<std::uint64_t> count_occurrences(Job& job, const Batches& batches, const GraphLimits& limits) {
    std::vector<std::vector<std::uint64_t>> of_worker(job.workers.count(),
                                                      std::vector<std::uint64_t>(batches.labels.count()));
    BatchShare(job, batches, limits)
        .for_each([&](const BatchReader& batch, const auto& task, unsigned worker) {
            batch.for_each_tile(task, [&](std::uint64_t, const intervals::TileIntervals& tile) {
                for (const intervals::Interval& interval : tile.intervals)
                    of_worker[worker][interval.label] += interval.length;
            });
        });
    std::vector<std::uint64_t>& sums = of_worker.front();
    for (const std::vector<std::uint64_t>& other : std::span(of_worker).subspan(1))
        std::ranges::transform(sums, other, sums.begin(), std::plus{});
    job.cluster.sum(sums);
    return std::move(sums);
}

struct HashedKmer {
    std::uint64_t hash;
    std::uint16_t offset;
};

/// Those of a tile whose hashes end in `zeros` zeros.
template <class Word>
std::vector<HashedKmer> sample_tile(const kmer::Bases& text, std::uint64_t first, kmer::KmerSpec spec,
                                    unsigned zeros) {
    std::vector<HashedKmer> sample;
    for (std::uint16_t offset = 0; offset < tile_size && first + offset + spec.k <= text.size(); ++offset) {
        const std::uint64_t hash = mix(spec.representative(text.word<Word>(first + offset, spec.k)));
        if ((hash & bits::low_mask(zeros)) == 0) sample.push_back({hash, offset});
    }
    return sample;
}

void sample_kmers(Job& job, const Batches& batches, const GraphOptions& options,
                  std::span<const std::uint64_t> occurrences, Shuffle<Sampled>& out) {
    BatchShare share(job, batches, options.limits);
    share.for_each([&](const BatchReader& batch, const BatchReader::Task& task, unsigned worker) {
        const kmer::Bases text = batch.text_of(task);
        counts::SpanSum sum;
        std::vector<counts::Span> spans;
        batch.for_each_tile(task, [&](std::uint64_t first, const intervals::TileIntervals& tile) {
            if (tile.intervals.empty()) return;
            sum_intervals(tile.intervals, sum, spans);
            unsigned zeros = 64;
            for (const counts::Span& span : spans)
                zeros = std::min(zeros, zeros_for(occurrences[span.label]));
            const std::vector<HashedKmer> sample = options.spec.with_word(
                [&]<class Word>(Word) { return sample_tile<Word>(text, first, options.spec, zeros); });
            for (const counts::Span& span : spans) {
                const std::uint64_t mask = bits::low_mask(zeros_for(occurrences[span.label]));
                for (auto kmer = std::ranges::lower_bound(sample, span.begin, {}, &HashedKmer::offset);
                     kmer != sample.end() && kmer->offset < span.end; ++kmer) {
                    if ((kmer->hash & mask) == 0) out.push(worker, {kmer->hash, span.label, span.count});
                }
            }
        });
    });
}

void count_sampled(std::vector<Sampled> all, unsigned worker, Shuffle<SpectrumBin>& out) {
    std::ranges::sort(all, {}, [](const Sampled& one) { return std::pair(one.label, one.hash); });
    counts::Histogram spectrum;
    for (auto next = all.begin(); next != all.end();) {
        const Sampled first = *next;
        std::uint64_t count = 0;
        for (; next != all.end() && next->label == first.label && next->hash == first.hash; ++next)
            count += next->count;
        spectrum.add({std::min(count, io::IndexOptions::most_min_count), 1});
        if (next != all.end() && next->label == first.label) continue;
        for (const counts::Histogram::Bin bin : spectrum.take_bins()) out.push(worker, {first.label, bin});
    }
}

void log_min_counts(io::Log& log, std::span<const std::string> names, std::span<const std::uint16_t> found) {
    constexpr unsigned most_lines = 100;
    std::uint64_t valleys = 0;
    for (std::size_t label = 0; label < found.size(); ++label) {
        if (found[label] > 1 && ++valleys <= most_lines)
            log.info("'{}': --min-count auto is {}", names[label], found[label]);
    }
    if (valleys > most_lines)
        log.info("and so on for {} (stats --labels lists them)", io::show_count(valleys, "label"));
    if (const auto first = std::ranges::find(found, 1); first != found.end()) {
        log.warn(
            "--min-count auto finds no valley in the k-mer spectrum of {}, and keeps all their k-mers; the "
            "first is '{}'",
            io::show_count(std::ranges::count(found, 1), "label"), names[first - found.begin()]);
    }
}

}  // namespace

std::vector<std::uint16_t> find_min_counts(Job& job, const Batches& batches, const GraphOptions& options) {
    const std::vector<std::uint64_t> occurrences = count_occurrences(job, batches, options.limits);
    std::uint64_t expected = 0;
    for (const std::uint64_t count : occurrences) expected += count >> zeros_for(count);
    Shuffle<Sampled> sampled(job, Sharding(job, std::uint64_t{1} << 32, expected * sizeof(Sampled)));
    sample_kmers(job, batches, options, occurrences, sampled);

    Shuffle<SpectrumBin> bins(job, Sharding(job, occurrences.size(), expected));
    Slices(job, {&sampled}).consume([&](const Slice& slice, unsigned worker) {
        count_sampled(sampled.read(slice), worker, bins);
    });

    std::vector<std::uint64_t> valleys(occurrences.size());
    Slices(job, {&bins}).consume([&](const Slice& slice, unsigned) {
        std::vector<SpectrumBin> all = bins.read(slice);
        std::ranges::sort(all, {}, &SpectrumBin::label);
        counts::Histogram spectrum;
        for (std::size_t i = 0; i < all.size(); ++i) {
            spectrum.add(all[i].bin);
            if (i + 1 == all.size() || all[i + 1].label != all[i].label)
                valleys[all[i].label] = counts::find_valley(spectrum.take_bins()).value_or(0);
        }
    });
    job.cluster.sum(valleys);

    std::vector<std::uint16_t> found(valleys.size());
    for (std::size_t label = 0; label < found.size(); ++label)
        found[label] =
            static_cast<std::uint16_t>(std::max<std::uint64_t>(valleys[label], occurrences[label] > 0));
    log_min_counts(job.log, batches.labels.names, found);
    return found;
}

}  // namespace chromawalk::mpi
