#pragma once

#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

#include "chromawalk/core/index/index.hpp"

namespace chromawalk::kmer {
struct Hit;
}

namespace chromawalk::index {

/// The labels along each of many reads. All rows that they touch are decoded together, and each once.
class ReadBatch {
public:
    /// Consecutive k-mers of a read that lie in one row.
    struct Run {
        std::uint64_t position;  // of the first in the read
        std::uint64_t kmers;
        std::uint64_t row;
    };

    ReadBatch(const Index& index, std::span<const std::string_view> reads, const Workers& workers);

    /// The positions of a read that hold a valid k-mer, whether the index has it or not.
    [[nodiscard]] std::uint64_t total_kmers(std::size_t read) const { return reads_[read].kmers; }

    /// In the order of the read.
    [[nodiscard]] std::span<const Run> runs(std::size_t read) const {
        const Range range = reads_[read].runs;
        return std::span(runs_).subspan(range.begin, range.size());
    }

    [[nodiscard]] annotation::LabelSet labels(const Run& run) const { return labels_[run.row]; }

    /// The maximal ranges of a read's positions whose k-mers have `label`.
    [[nodiscard]] std::vector<Range> stretches(std::size_t read, annotation::Label label) const;

private:
    struct Read {
        std::uint64_t kmers;
        Range runs;
    };

    void add_runs(const Index& index, const kmer::Hit& hit, std::size_t first);
    [[nodiscard]] std::vector<annotation::RowId> renumber_rows();

    std::vector<Read> reads_;
    std::vector<Run> runs_;
    annotation::LabelSets labels_;
};

}  // namespace chromawalk::index
