#include "chromawalk/mpi/index/build/layers/count_stage.hpp"

#include <algorithm>
#include <atomic>
#include <functional>
#include <vector>

#include "chromawalk/core/intervals/sum.hpp"
#include "chromawalk/core/radix_sort.hpp"
#include "chromawalk/io/index/index_input.hpp"
#include "chromawalk/io/index/layers.hpp"
#include "chromawalk/mpi/index/build/layers/relation_sharding.hpp"
#include "chromawalk/mpi/shuffle/slices.hpp"
#include "chromawalk/mpi/store/coded_pieces.hpp"

namespace chromawalk::mpi {
namespace {

using counts::Span;

/// A span on its way to its tile.
struct PlacedSpan {
    static_assert(counts::tile_nodes == 256);

    [[nodiscard]] static PlacedSpan of(Range nodes, const Span& span) {
        return {nodes.begin << 9 | (nodes.size() - 1) << 1 | (span.is_from_index ? 1 : 0), span.label,
                span.count};
    }

    [[nodiscard]] std::uint64_t key() const { return (place >> 9) / counts::tile_nodes; }

    [[nodiscard]] Span span() const {
        const auto begin = static_cast<std::uint16_t>((place >> 9) % counts::tile_nodes);
        return {label, count, begin, static_cast<std::uint16_t>(begin + (place >> 1 & 255) + 1),
                place % 2 == 1};
    }

    std::uint64_t place;  // from the top: the first node; 8 bits for the nodes - 1; 1 for is_from_index
    counts::Label label;
    counts::Count count;
};

/// `first` is where the span's tile starts in `map`.
void place(const Span& span, std::uint64_t first, const kmer::NodeMap& map, unsigned worker,
           Shuffle<PlacedSpan>& out) {
    map.for_each({first + span.begin, first + span.end}, [&](const kmer::NodeMap::Run& run) {
        run.hit.nodes().for_each_within(counts::tile_nodes,
                                        [&](Range nodes) { out.push(worker, PlacedSpan::of(nodes, span)); });
    });
}

// Deep coverage is added up before it travels.
void place_batches(const LayerSources& sources, Shuffle<PlacedSpan>& out) {
    sources.finder.for_each(sources.batches, [&](const BatchReader& batch, const BatchReader::Task& task,
                                                 const kmer::NodeMap& map, unsigned worker) {
        counts::SpanSum sum;
        std::vector<Span> spans;
        batch.for_each_tile(task, [&](std::uint64_t first, const intervals::TileIntervals& tile) {
            sum_intervals(tile.intervals, sum, spans);
            for (const Span& span : spans) place(span, first, map, worker, out);
        });
    });
}

void place_index(Job& job, const io::IndexFile& file, std::span<const annotation::Label> renumbered,
                 NodeFinder& finder, Shuffle<PlacedSpan>& out) {
    const index::Index index = file.open(file.sweep_bytes(job.workers.count()));
    const counts::Counts stored = io::open_counts(file);
    finder.for_each(file, index, [&](Range nodes, const kmer::NodeMap& map, unsigned worker) {
        const Range tiles{nodes.begin / counts::tile_nodes, divide_up(nodes.end, counts::tile_nodes)};
        counts::for_each_tile(index, stored, tiles, [&](std::uint64_t tile, std::vector<Span>& spans) {
            for (Span& span : spans) {
                span.label = renumbered[span.label];
                if (span.label != io::IndexInput::dropped)
                    place(span, tile * counts::tile_nodes - nodes.begin, map, worker, out);
            }
        });
    });
}

/// Adds up and codes the spans of slices.
class CountWriter {
public:
    CountWriter(std::vector<std::uint16_t> min_counts, counts::Tolerance tolerance)
        : min_counts_(std::move(min_counts)), tolerance_(tolerance), is_approximate_(min_counts_.size()) {}

    void mark_approximate(std::span<const annotation::Label> labels) {
        for (const annotation::Label label : labels) {
            if (label != io::IndexInput::dropped) is_approximate_[label] = true;
        }
    }

    /// Thread-safe.
    [[nodiscard]] bits::CodedBlocks code(Range tiles, std::vector<PlacedSpan> placed) {
        radix_sort(placed, std::mem_fn(&PlacedSpan::key));
        bits::CodedBlocks coded;
        counts::SpanSum sum;
        counts::TileEncoder encoder(static_cast<counts::Label>(min_counts_.size()));
        std::vector<Span> spans;
        auto next = placed.begin();
        for (std::uint64_t tile = tiles.begin; tile < tiles.end; ++tile, spans.clear()) {
            for (; next != placed.end() && next->key() == tile; ++next) spans.push_back(next->span());
            sum(spans);
            std::erase_if(spans, [&](const Span& one) {
                return !one.is_from_index && one.count < min_counts_[one.label];
            });
            add_labels(spans, encoder);
            encoder.finish(coded.code);
            coded.end_block();
        }
        return coded;
    }

    [[nodiscard]] bool has_exact_labels() const { return std::ranges::count(is_approximate_, false) > 0; }
    [[nodiscard]] std::uint64_t count_sum() const { return count_sum_; }
    [[nodiscard]] std::uint64_t saturated() const { return saturated_; }

private:
    void add_labels(std::span<const Span> spans, counts::TileEncoder& encoder) {
        std::uint64_t stored = 0;
        for (std::size_t begin = 0, end = 0; begin < spans.size(); begin = end) {
            const counts::Label label = spans[begin].label;
            for (; end < spans.size() && spans[end].label == label; ++end) {
                if (spans[end].count == counts::most_count) saturated_ += spans[end].end - spans[end].begin;
            }
            stored += encoder.add(spans.subspan(begin, end - begin),
                                  is_approximate_[label] ? counts::Tolerance() : tolerance_);
        }
        count_sum_ += stored;
    }

    std::vector<std::uint16_t> min_counts_;
    counts::Tolerance tolerance_;
    std::vector<bool> is_approximate_;
    std::atomic<std::uint64_t> count_sum_ = 0;
    std::atomic<std::uint64_t> saturated_ = 0;
};

}  // namespace

void build_counts(Job& job, const LayerSources& sources, counts::Tolerance tolerance, SharedFile& file) {
    const auto& of_index = sources.batches.labels.of_index;
    std::uint64_t bytes = 4 * sources.batches.lists.bytes();
    for (std::size_t input = 0; input < of_index.size(); ++input)
        bytes += 24 * sources.inputs.files[input].bytes;
    Shuffle<PlacedSpan> placed(job,
                               sharding_by_relations(job, sources.finder.index(), counts::tile_nodes, bytes));

    CountWriter writer(sources.built.load_min_counts(), tolerance);
    std::uint64_t error = 0;
    for (std::size_t input = 0; input < of_index.size(); ++input) {
        const io::IndexFile index(sources.inputs.files[input].path);
        if (index.layers().count_error > 0) writer.mark_approximate(of_index[input]);
        error = std::max(error, index.layers().count_error);
        place_index(job, index, of_index[input], sources.finder, placed);
    }
    if (error > 0 && tolerance.millionths > 0 && tolerance.millionths != error)
        job.log.warn("--count-error does not change the counts of an index that has an error already");
    if (writer.has_exact_labels()) error = std::max(error, tolerance.millionths);
    place_batches(sources, placed);

    CodedPieces tiles(job);
    Slices(job, {&placed}).consume([&](const Slice& slice, unsigned) {
        tiles.add(slice.index, writer.code(slice.keys, placed.read(slice)));
    });
    tiles.write(file, io::datasets::counts.codes, io::datasets::counts.starts);
    file.set({{"count_sum", job.cluster.sum(writer.count_sum())}, {"count_error_ppm", error}});
    if (const std::uint64_t saturated = job.cluster.sum(writer.saturated()); saturated > 0) {
        job.log.warn("counts saturate at {}, which {} reached", io::show_count(counts::most_count),
                     io::show_count(saturated, "(k-mer, label) pair"));
    }
}

}  // namespace chromawalk::mpi
