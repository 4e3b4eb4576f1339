#include "chromawalk/mpi/index/similarity/similarity.hpp"

#include <algorithm>
#include <array>
#include <functional>
#include <utility>
#include <vector>

#include <fmt/compile.h>

#include "chromawalk/core/index/fraction.hpp"
#include "chromawalk/core/index/label_overlaps.hpp"
#include "chromawalk/io/index/answer_text.hpp"
#include "chromawalk/io/index/index_file.hpp"
#include "chromawalk/mpi/shuffle/slices.hpp"
#include "chromawalk/mpi/store/ordered_text.hpp"

namespace chromawalk::mpi {
namespace {

using annotation::Label;
using index::LabelOverlaps;

struct Pair {
    Label source;
    Label target;
    std::uint64_t shared;
    std::uint64_t either;

    [[nodiscard]] std::uint64_t key() const { return source; }
    friend auto operator<=>(const Pair&, const Pair&) = default;
};

/// By Jaccard index, exactly; then by label.
bool more_similar(const Pair& a, const Pair& b) {
    const Uint128 left = Uint128{a.shared} * b.either;
    const Uint128 right = Uint128{b.shared} * a.either;
    return left != right ? left > right : a.target < b.target;
}

/// The pairs of one block's labels with all others.
class BlockPairs {
public:
    BlockPairs(const LabelOverlaps& overlaps, std::size_t block, const SimilarityOptions& options)
        : overlaps_(overlaps),
          counts_(overlaps.count(block)),
          first_(static_cast<Label>(block * lanes)),
          least_(options.min_jaccard) {}

    /// The `top` partners of each label, in no order.
    [[nodiscard]] auto best(std::uint64_t top) const {
        std::array<std::vector<Pair>, lanes> found;  // heaps whose fronts are the worst
        for_each_sharing([&](Label lane, const Pair& pair) {
            std::vector<Pair>& kept = found[lane];
            if ((kept.size() == top && !more_similar(pair, kept.front())) || !is_similar(pair)) return;
            kept.push_back(pair);
            std::ranges::push_heap(kept, more_similar);
            if (kept.size() <= top) return;
            std::ranges::pop_heap(kept, more_similar);
            kept.pop_back();
        });
        return found;
    }

    /// Visits each label's pairs with later ones, in order.
    template <class Visit>
    void for_each_later(Visit visit) const {
        std::vector<std::pair<Label, std::uint64_t>> partners;  // and a bit for each lane
        for_each_sharing([&](Label lane, const Pair& pair) {
            if (pair.target < pair.source || !is_similar(pair)) return;
            if (partners.empty() || partners.back().first != pair.target)
                partners.emplace_back(pair.target, 0);
            partners.back().second |= std::uint64_t{1} << lane;
        });
        for (Label lane = 0; lane < lanes; ++lane) {
            for (const auto& [other, of_lanes] : partners) {
                if ((of_lanes >> lane & 1) != 0) visit(pair_of(lane, other, counts_.of(other, lane)));
            }
        }
    }

private:
    static constexpr Label lanes = LabelOverlaps::block_labels;

    [[nodiscard]] bool is_similar(const Pair& pair) const {
        return least_.is_reached(pair.shared, pair.either);
    }

    [[nodiscard]] Pair pair_of(Label lane, Label other, std::uint64_t shared) const {
        return {first_ + lane, other, shared,
                overlaps_.kmers(first_ + lane) + overlaps_.kmers(other) - shared};
    }

    template <class Visit>
    void for_each_sharing(Visit visit) const {
        for (const Label other : counts_.others()) {
            const std::array<std::uint64_t, lanes> shared = counts_.of(other);
            for (Label lane = 0; lane < lanes; ++lane) {
                if (shared[lane] > 0 && first_ + lane != other)
                    visit(lane, pair_of(lane, other, shared[lane]));
            }
        }
    }

    const LabelOverlaps& overlaps_;
    LabelOverlaps::Counts counts_;
    Label first_;
    index::Fraction least_;
};

void write_line(const Pair& pair, const io::PaddedStrings& fields, io::TextBuffer& text) {
    constexpr std::size_t most_number_bytes = 48;
    const std::string_view source = fields[pair.source];
    const std::string_view target = fields[pair.target];
    text.advance_to(fmt::format_to(
        text.room(source.size() + target.size() + most_number_bytes), FMT_COMPILE("{}\t{}\t{:.9g}\t{}\n"),
        source, target, static_cast<double>(pair.shared) / static_cast<double>(pair.either), pair.shared));
}

void write_best(Job& job, const LabelOverlaps& overlaps, const io::PaddedStrings& fields,
                const SimilarityOptions& options, OrderedText& output) {
    const std::uint64_t most_pairs = fields.size() * std::min<std::uint64_t>(*options.top, fields.size());
    Shuffle<Pair> best(job, Sharding(job, fields.size(), 4 * sizeof(Pair) * most_pairs));
    job.for_each_of_share(overlaps.block_count(), [&](std::size_t block, unsigned worker) {
        for (std::vector<Pair>& pairs : BlockPairs(overlaps, block, options).best(*options.top)) {
            for (Pair& pair : pairs) {
                if (pair.target < pair.source) std::swap(pair.source, pair.target);
                best.push(worker, pair);
            }
        }
    });
    const Slices slices(job, {&best}, 2);
    output.write(slices.size(), [&](std::size_t slice, unsigned, io::TextBuffer& text) {
        std::vector<Pair> pairs = best.read(slices[slice]);
        std::ranges::sort(pairs);
        pairs.erase(std::unique(pairs.begin(), pairs.end()), pairs.end());
        for (const Pair& pair : pairs) write_line(pair, fields, text);
    });
}

void write_all(Job& job, const LabelOverlaps& overlaps, const io::PaddedStrings& fields,
               const SimilarityOptions& options, OrderedText& output) {
    const std::uint64_t per_round = 2 * std::uint64_t{job.cluster.size()} * job.workers.count();
    for (std::uint64_t round = 0; round < divide_up(overlaps.block_count(), per_round); ++round) {
        const Range blocks = job.cluster.share(Range{0, overlaps.block_count()}.block(round, per_round));
        Pieces lines(job);
        job.workers.for_each(blocks.size(), [&](std::size_t task, unsigned) {
            io::TextBuffer text([&](std::string_view piece) { lines.add_text(task, piece); });
            BlockPairs(overlaps, blocks.begin + task, options).for_each_later([&](const Pair& pair) {
                write_line(pair, fields, text);
            });
            text.flush();
        });
        output.append(lines);
        job.log.progress("labels", round * per_round, overlaps.block_count());
    }
}

/// Leaves the job the memory for the changes along the paths and for the text, both of which may spill.
io::IndexBytes plan_memory(Job& job, const io::IndexFile& file, const SimilarityOptions& options) {
    constexpr std::uint64_t least_free = 16U << 20;
    const io::IndexContent& content = file.content();
    const io::IndexBytes sweep = file.sweep_bytes(job.workers.count());
    const std::uint64_t heaps = 2 * sizeof(Pair) * LabelOverlaps::block_labels *
                                std::min<std::uint64_t>(options.top.value_or(0), content.labels);
    const std::uint64_t fixed =
        file.name_bytes() + file.table_bytes() + sweep.text + sweep.annotation() +
        job.workers.count() * (LabelOverlaps::bytes_for(content.labels, content.kmers) + heaps);
    job.require_memory(fixed + least_free, io::show_count(content.labels, "label"));
    job.set_aside(fixed);
    return sweep;
}

}  // namespace

void write_similarity(Job& job, const SimilarityOptions& options) {
    const io::IndexFile file(options.index);
    const io::IndexBytes limits = plan_memory(job, file, options);
    OrderedText output(job, options.output, "source\ttarget\tweight\tshared_kmers\n");
    SpillBuffer changes(job.pages);
    const LabelOverlaps overlaps = file.store().with_context([&] {
        return LabelOverlaps(
            file.open(limits), job.workers,
            {std::bind_front(&SpillBuffer::append, &changes), std::bind_front(&SpillBuffer::read, &changes)});
    });
    const io::PaddedStrings fields = io::as_tsv_fields(file.load_names());
    (options.top ? write_best : write_all)(job, overlaps, fields, options, output);
    output.commit();
}

}  // namespace chromawalk::mpi
