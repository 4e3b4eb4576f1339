#include "chromawalk/mpi/index/build/row_file.hpp"

#include <algorithm>
#include <utility>

#include "chromawalk/mpi/index/build/work_files.hpp"
#include "chromawalk/mpi/runtime/collectives.hpp"

namespace chromawalk::mpi {

void RowPieces::add(std::uint64_t key, std::span<const annotation::LabelSet> rows) {
    constexpr std::size_t most_words = 1U << 16;
    std::vector<std::uint32_t> sizes;
    std::vector<std::uint32_t> words;
    for (const annotation::LabelSet row : rows) {
        sizes.push_back(row.size());
        words.insert(words.end(), row.words().begin(), row.words().end());
        if (words.size() < most_words) continue;
        words_.add(key, words);
        words.clear();
    }
    sizes_.add(key, sizes);
    words_.add(key, words);
}

void RowPieces::write(SharedFile& file) {
    file.add<std::uint32_t>(work::row_sizes, sizes_);
    file.add<std::uint32_t>(work::row_words, words_);
}

RowFile::RowFile(Job& job, io::StoreReader file, annotation::Label labels)
    : file_(std::move(file)), labels_(labels), row_count_(file_.dataset(work::row_sizes).elements()) {
    constexpr std::uint64_t blocks_at_once = 256;
    const Range own = job.cluster.share({0, divide_up(row_count_, block_rows)});
    std::vector<Sums> sums(own.size());
    job.workers.for_each(divide_up(own.size(), blocks_at_once), [&](std::size_t task, unsigned) {
        const Range some = rows_of(own.block(task, blocks_at_once));
        annotation::RowId row = some.begin;
        for (const std::uint32_t size : file_.read<std::uint32_t>(work::row_sizes, some)) {
            Sums& block = sums[row++ / block_rows - own.begin];
            block.words += std::min(size, annotation::bitmap_words(labels));
            block.relations += size;
        }
    });
    starts_ = allgatherv(job.cluster, std::move(sums));
    Sums before;
    for (Sums& block : starts_) {
        block = std::exchange(before, {before.words + block.words, before.relations + block.relations});
    }
    starts_.push_back(before);
}

Range RowFile::rows_of(Range blocks) const {
    return {std::min(blocks.begin * block_rows, row_count_), std::min(blocks.end * block_rows, row_count_)};
}

void RowFile::for_each_chunk(Range blocks,
                             const std::function<void(Range, const annotation::LabelSets&)>& visit) const {
    constexpr std::uint64_t most_words = 1U << 18;
    constexpr std::uint64_t most_blocks = 64;
    for (Range chunk{blocks.begin, blocks.begin}; chunk.end < blocks.end;) {
        chunk = {chunk.end, chunk.end + 1};
        while (chunk.end < blocks.end && chunk.size() < most_blocks &&
               starts_[chunk.end + 1].words - starts_[chunk.begin].words <= most_words) {
            ++chunk.end;
        }
        const Range words{starts_[chunk.begin].words, starts_[chunk.end].words};
        visit(chunk, {labels_, file_.read<std::uint32_t>(work::row_sizes, rows_of(chunk)),
                      file_.read<std::uint32_t>(work::row_words, words)});
    }
}

}  // namespace chromawalk::mpi
