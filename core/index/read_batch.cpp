#include "chromawalk/core/index/read_batch.hpp"

#include <algorithm>
#include <utility>

#include "chromawalk/core/kmer/locator.hpp"

namespace chromawalk::index {

ReadBatch::ReadBatch(const Index& index, std::span<const std::string_view> reads, const Workers& workers)
    : ReadBatch(index, reads, workers, std::vector(workers.count(), kmer::Locator(index.graph)).data()) {}

ReadBatch::ReadBatch(const Index& index, std::span<const std::string_view> reads, const Workers& workers,
                     kmer::Locator* locators)
    : part_reads_(reads.size() / (32 * std::size_t{workers.count()}) + 1),
      reads_(reads.size()),
      parts_(divide_up(reads.size(), part_reads_)),
      labels_(index.labels->label_count()) {
    workers.for_each(parts_.size(), [&](std::size_t part, unsigned worker) {
        locate(index, reads, part, locators[worker]);
    });
    labels_ = index.labels->labels_of(renumber_rows(index.rows.count(), workers), workers);
}

std::vector<Range> ReadBatch::stretches(std::size_t read, annotation::Label label) const {
    std::vector<Range> found;
    for (const Run& run : runs(read)) {
        if (!labels(run).contains(label)) continue;
        if (found.empty() || found.back().end != run.position) found.push_back({run.position, run.position});
        found.back().end += run.kmers;
    }
    return found;
}

void ReadBatch::locate(const Index& index, std::span<const std::string_view> reads, std::size_t part,
                       kmer::Locator& locator) {
    std::vector<kmer::Hit> hits;
    std::vector<Run> runs;
    const Range own = Range{0, reads.size()}.block(part, part_reads_);
    for (std::size_t read = own.begin; read < own.end; ++read) {
        hits.clear();
        reads_[read] = {locator.locate(reads[read], hits), {runs.size(), 0}};
        for (const kmer::Hit& hit : hits) {
            const bool forward = hit.strand == kmer::Strand::forward;
            const std::size_t first = runs.size();
            index.for_each_row(hit.nodes, [&](annotation::RowId row, Range nodes) {
                const std::uint64_t skipped =
                    forward ? nodes.begin - hit.nodes.begin : hit.nodes.end - nodes.end;
                runs.push_back({hit.position + skipped, nodes.size(), row});
            });
            if (!forward) std::ranges::reverse(std::span(runs).subspan(first));
        }
        reads_[read].runs.end = runs.size();
    }
    parts_[part] = std::move(runs);
}

/// Returns the rows that the runs touch, ascending, and gives each run its row's index among them.
std::vector<annotation::RowId> ReadBatch::renumber_rows(annotation::RowId row_count, const Workers& workers) {
    bits::BitString touched(row_count);
    for (const std::vector<Run>& runs : parts_) {
        for (const Run& run : runs) touched.set(run.row);
    }
    std::vector<annotation::RowId> rows;
    std::vector<std::uint64_t> before;
    const std::span<const std::uint64_t> words = touched.words();
    for (std::size_t index = 0; index < words.size(); ++index) {
        before.push_back(rows.size());
        for (std::uint64_t word = words[index]; word != 0; word &= word - 1) {
            rows.push_back(64 * index + bits::trailing_zeros(word));
        }
    }
    workers.for_each(parts_.size(), [&](std::size_t part, unsigned) {
        for (Run& run : parts_[part]) {
            run.row =
                before[run.row / 64] + bits::popcount(words[run.row / 64] & bits::low_mask(run.row % 64));
        }
    });
    return rows;
}

}  // namespace chromawalk::index
