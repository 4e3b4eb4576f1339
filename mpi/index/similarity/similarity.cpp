#include "chromawalk/mpi/index/similarity/similarity.hpp"

#include <algorithm>
#include <array>
#include <tuple>
#include <vector>

#include <fmt/compile.h>

#include "chromawalk/core/index/fraction.hpp"
#include "chromawalk/core/index/label_overlaps.hpp"
#include "chromawalk/io/index/index_file.hpp"
#include "chromawalk/io/table/tsv.hpp"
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

using BlockPairs = std::array<std::vector<Pair>, LabelOverlaps::block_labels>;

/// For each label of a block: its best partners if there is a `top`, else all later labels.
BlockPairs find_pairs(const LabelOverlaps& overlaps, std::size_t block, const SimilarityOptions& options) {
    const index::Fraction least(options.min_jaccard);
    BlockPairs found;
    overlaps.count(block, [&](Label other, std::span<const std::uint64_t> shared) {
        for (Label lane = 0; lane < shared.size(); ++lane) {
            const auto label = static_cast<Label>(block * shared.size() + lane);
            if (shared[lane] == 0 || (options.top ? other == label : other <= label)) continue;
            const Pair pair{label, other, shared[lane],
                            overlaps.kmers(label) + overlaps.kmers(other) - shared[lane]};
            std::vector<Pair>& kept = found[lane];  // with a `top`, a heap whose front is the worst
            if ((kept.size() == options.top && !more_similar(pair, kept.front())) ||
                !least.is_reached(pair.shared, pair.either))
                continue;
            kept.push_back(pair);
            if (!options.top) continue;
            std::ranges::push_heap(kept, more_similar);
            if (kept.size() <= *options.top) continue;
            std::ranges::pop_heap(kept, more_similar);
            kept.pop_back();
        }
    });
    return found;
}

void add_lines(const std::vector<Pair>& pairs, const std::vector<std::string>& fields, std::uint64_t key,
               Pieces& lines) {
    fmt::memory_buffer text;
    for (const Pair& pair : pairs) {
        fmt::format_to(fmt::appender(text), FMT_COMPILE("{}\t{}\t{:.9g}\t{}\n"), fields[pair.source],
                       fields[pair.target],
                       static_cast<double>(pair.shared) / static_cast<double>(pair.either), pair.shared);
    }
    lines.add_text(key, {text.data(), text.size()});
}

void write_best(Job& job, const LabelOverlaps& overlaps, const std::vector<std::string>& fields,
                const SimilarityOptions& options, OrderedText& output) {
    const std::uint64_t most_pairs = fields.size() * std::min<std::uint64_t>(*options.top, fields.size());
    Shuffle<Pair> best(job, Sharding(job, fields.size(), 4 * sizeof(Pair) * most_pairs));
    job.for_each_of_share(overlaps.block_count(), [&](std::size_t block, unsigned worker) {
        for (std::vector<Pair>& pairs : find_pairs(overlaps, block, options)) {
            for (Pair& pair : pairs) {
                if (pair.target < pair.source) std::swap(pair.source, pair.target);
                best.push(worker, pair);
            }
        }
    });
    Pieces lines(job);
    Slices(job, {&best}, 6).consume([&](const Slice& slice, unsigned) {
        std::vector<Pair> pairs = best.read(slice);
        std::ranges::sort(pairs);
        pairs.erase(std::unique(pairs.begin(), pairs.end()), pairs.end());
        add_lines(pairs, fields, slice.index, lines);
    });
    output.append(lines);
}

void write_all(Job& job, const LabelOverlaps& overlaps, const std::vector<std::string>& fields,
               const SimilarityOptions& options, OrderedText& output) {
    const std::uint64_t per_round = 2 * std::uint64_t{job.cluster.size()} * job.workers.count();
    for (std::uint64_t round = 0; round < divide_up(overlaps.block_count(), per_round); ++round) {
        const Range blocks = job.cluster.share(Range{0, overlaps.block_count()}.block(round, per_round));
        Pieces lines(job);
        job.workers.for_each(blocks.size(), [&](std::size_t task, unsigned) {
            for (const std::vector<Pair>& pairs : find_pairs(overlaps, blocks.begin + task, options))
                add_lines(pairs, fields, task, lines);
        });
        output.append(lines);
        job.log.progress("labels", round * per_round, overlaps.block_count());
    }
}

}  // namespace

void write_similarity(Job& job, const SimilarityOptions& options) {
    const io::IndexFile file(options.index);
    OrderedText output(job, options.output, "source\ttarget\tweight\tshared_kmers\n");
    const index::Index index = file.load(job.workers);
    const LabelOverlaps overlaps =
        file.store().with_context([&] { return LabelOverlaps(index, job.workers); });
    std::vector<std::string> fields(index.names.size());
    std::ranges::transform(index.names, fields.begin(), io::tsv_field);
    (options.top ? write_best : write_all)(job, overlaps, fields, options, output);
    output.commit();
}

}  // namespace chromawalk::mpi
