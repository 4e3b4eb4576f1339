#include "chromawalk/mpi/index/build/row_file.hpp"

#include <algorithm>
#include <utility>

#include "chromawalk/mpi/index/build/work_files.hpp"
#include "chromawalk/mpi/runtime/collectives.hpp"

namespace chromawalk::mpi {

using annotation::LabelSet;

void RowPieces::Part::add(LabelSet labels, LabelSet change) {
    constexpr std::size_t most_words = 1U << 16;
    const bool starts_block = next_row_++ % block_rows == 0;
    const LabelSet stored = !starts_block && change.words().size() < labels.words().size() ? change : labels;
    sizes_.push_back({labels.size(), stored.size()});
    words_.insert(words_.end(), stored.words().begin(), stored.words().end());
    if (words_.size() + sizes_.size() >= most_words) flush();
}

void RowPieces::Part::flush() {
    pieces_.sizes_.add(key_, sizes_);
    pieces_.words_.add(key_, words_);
    sizes_.clear();
    words_.clear();
}

void RowPieces::write(SharedFile& file) {
    file.add<std::uint32_t>(work::row_sizes, sizes_);
    file.add<std::uint32_t>(work::row_words, words_);
}

RowFile::RowFile(Job& job, io::StoreReader file, annotation::Label labels)
    : file_(std::move(file)),
      labels_(labels),
      row_count_(file_.dataset(work::row_sizes).bytes() / sizeof(RowSize)) {
    constexpr std::uint64_t blocks_at_once = 256;
    const Range own = job.cluster.share({0, divide_up(row_count_, block_rows)});
    std::vector<Sums> sums(own.size());
    job.workers.for_each(divide_up(own.size(), blocks_at_once), [&](std::size_t task, unsigned) {
        const Range some = own.block(task, blocks_at_once);
        annotation::RowId row = rows_of(some).begin;
        for (const RowSize size : sizes(some)) {
            Sums& block = sums[row++ / block_rows - own.begin];
            block.stored_words += std::min(size.stored, annotation::bitmap_words(labels));
            block.decoded_words += std::min(size.labels, annotation::bitmap_words(labels));
            block.relations += size.labels;
            block.changes += size.is_change() ? 1 : 0;
        }
    });
    starts_ = allgatherv(job.cluster, std::move(sums));
    Sums before;
    for (Sums& block : starts_) {
        block = std::exchange(
            before, {before.stored_words + block.stored_words, before.decoded_words + block.decoded_words,
                     before.relations + block.relations, before.changes + block.changes});
    }
    starts_.push_back(before);
}

Range RowFile::rows_of(Range blocks) const {
    return {std::min(blocks.begin * block_rows, row_count_), std::min(blocks.end * block_rows, row_count_)};
}

std::vector<RowSize> RowFile::sizes(Range blocks) const {
    return file_.read<RowSize>(work::row_sizes, rows_of(blocks));
}

// Stored words count more than decoded ones, which take just a copy.
std::uint64_t RowFile::bytes_before(std::uint64_t block) const {
    return sizeof(RowSize) * block_rows * block + 4 * starts_[block].stored_words +
           starts_[block].decoded_words / 4;
}

Range RowFile::share(const Cluster& cluster) const {
    const WeightBefore bytes = std::bind_front(&RowFile::bytes_before, this);
    return {weighted_quantile(block_count(), bytes, cluster.rank(), cluster.size()),
            weighted_quantile(block_count(), bytes, cluster.rank() + 1, cluster.size())};
}

Sharding RowFile::sharding(const Job& job) const {
    return {job, block_count(), bytes_before(block_count()), std::bind_front(&RowFile::bytes_before, this)};
}

void RowFile::for_each_of_share(Job& job, std::uint64_t task_blocks,
                                const std::function<void(Range, unsigned)>& run) const {
    const Range own = share(job.cluster);
    const Range tasks{divide_up(own.begin, task_blocks), divide_up(own.end, task_blocks)};
    job.workers.for_each(tasks.size(), [&](std::size_t task, unsigned worker) {
        if (worker == 0) job.progress(task, tasks.size());
        run(Range{0, block_count()}.block(tasks.begin + task, task_blocks), worker);
    });
}

annotation::LabelSets RowFile::decode(Range blocks) const {
    const std::vector<RowSize> sizes = this->sizes(blocks);
    std::vector<std::uint32_t> stored(sizes.size());
    std::ranges::transform(sizes, stored.begin(), &RowSize::stored);
    annotation::LabelSets sets(
        labels_, stored,
        file_.read<std::uint32_t>(work::row_words,
                                  {starts_[blocks.begin].stored_words, starts_[blocks.end].stored_words}));
    if (std::ranges::none_of(sizes, &RowSize::is_change)) return sets;
    std::vector<LabelSet> rows(sets.begin(), sets.end());
    for (std::size_t row = 0; row < rows.size(); ++row) {
        if (sizes[row].is_change()) rows[row] = sets.add_difference(rows[row - 1], rows[row]);
    }
    sets.rearrange(std::move(rows));
    return sets;
}

void RowFile::for_each_chunk(Range blocks,
                             const std::function<void(Range, const annotation::LabelSets&)>& visit) const {
    constexpr std::uint64_t most_words = 1U << 18;
    constexpr std::uint64_t most_blocks = 64;
    for (Range chunk{blocks.begin, blocks.begin}; chunk.end < blocks.end;) {
        chunk = {chunk.end, chunk.end + 1};
        while (chunk.end < blocks.end && chunk.size() < most_blocks &&
               starts_[chunk.end + 1].decoded_words - starts_[chunk.begin].decoded_words <= most_words) {
            ++chunk.end;
        }
        visit(chunk, decode(chunk));
    }
}

}  // namespace chromawalk::mpi
