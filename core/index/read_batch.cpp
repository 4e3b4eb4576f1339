#include "chromawalk/core/index/read_batch.hpp"

#include <algorithm>

#include "chromawalk/core/kmer/locator.hpp"
#include "chromawalk/core/radix_sort.hpp"

namespace chromawalk::index {

ReadBatch::ReadBatch(const Index& index, std::span<const std::string_view> reads, const Workers& workers)
    : labels_(index.labels.label_count()) {
    std::vector<kmer::Window> windows;
    std::vector<std::size_t> window_ends;
    for (const std::string_view read : reads) {
        kmer::add_windows(read, index.graph.spec.k, windows);
        window_ends.push_back(windows.size());
    }
    std::vector locators(workers.count(), kmer::Locator(index.graph));
    kmer::WindowHits found;
    kmer::locate(windows, locators, workers, found);

    for (std::size_t window = 0; const std::size_t end : window_ends) {
        Read& read = reads_.emplace_back(Read{0, {runs_.size(), 0}});
        for (const kmer::Hit& hit : found.of({window, end})) add_runs(index, hit, read.runs.begin);
        for (; window < end; ++window) read.kmers += found.kmers[window];
        read.runs.end = runs_.size();
    }
    labels_ = index.labels.labels_of(renumber_rows(), workers);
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

/// The read's runs start at `first`.
void ReadBatch::add_runs(const Index& index, const kmer::Hit& hit, std::size_t first) {
    const bool forward = hit.strand == kmer::Strand::forward;
    for (Range left = hit.nodes(); !left.empty();) {
        const kmer::NodeId node = forward ? left.begin : left.end - 1;
        const bits::Segments& rows = index.rows.at(node);
        const annotation::RowId row = rows.find(node);
        const Range part{std::max(left.begin, rows[row].begin), std::min(left.end, rows[row].end)};
        left = forward ? Range{part.end, left.end} : Range{left.begin, part.begin};

        const std::uint64_t position = hit.positions_of(part).begin;
        if (runs_.size() == first || runs_.back().row != row ||
            runs_.back().position + runs_.back().kmers != position)
            runs_.push_back({position, 0, row});
        runs_.back().kmers += part.size();
    }
}

/// Returns the rows that the runs touch, ascending, and gives each run its row's index among them.
std::vector<annotation::RowId> ReadBatch::renumber_rows() {
    std::vector<Run*> by_row;
    for (Run& run : runs_) by_row.push_back(&run);
    radix_sort(by_row, [](const Run* run) { return run->row; });
    std::vector<annotation::RowId> rows;
    for (Run* run : by_row) {
        if (rows.empty() || rows.back() != run->row) rows.push_back(run->row);
        run->row = rows.size() - 1;
    }
    return rows;
}

}  // namespace chromawalk::index
