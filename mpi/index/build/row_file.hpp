#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "chromawalk/core/annotation/label_set.hpp"
#include "chromawalk/mpi/store/shared_file.hpp"

namespace chromawalk::mpi {

/// Rows are read in blocks of this many.
inline constexpr std::uint64_t block_rows = 256;

/// The Pieces of a RowFile.
class RowPieces {
public:
    explicit RowPieces(Job& job) : sizes_(job), words_(job) {}

    void add(std::uint64_t key, std::span<const annotation::LabelSet> rows);

    /// Collective.
    void write(SharedFile& file);

private:
    Pieces sizes_;
    Pieces words_;
};

/// A label set for each row, in a work file: all sizes, and all words one after the other. Any thread may
/// read.
class RowFile {
public:
    /// Collective: finds where each block starts.
    RowFile(Job& job, io::StoreReader file, annotation::Label labels);

    [[nodiscard]] annotation::Label label_count() const { return labels_; }
    [[nodiscard]] Range rows() const { return {0, row_count_}; }
    [[nodiscard]] std::uint64_t block_count() const { return starts_.size() - 1; }
    [[nodiscard]] Range rows_of(Range blocks) const;

    /// Of the rows of some blocks.
    [[nodiscard]] std::uint64_t relations(Range blocks) const {
        return starts_[blocks.end].relations - starts_[blocks.begin].relations;
    }
    [[nodiscard]] std::uint64_t bytes() const { return 4 * (row_count_ + starts_.back().words); }

    /// Calls `visit(blocks, their rows)` for all of `blocks` in order, a megabyte or a block at a time.
    void for_each_chunk(Range blocks,
                        const std::function<void(Range, const annotation::LabelSets&)>& visit) const;

private:
    struct Sums {
        std::uint64_t words = 0;
        std::uint64_t relations = 0;
    };

    io::StoreReader file_;
    annotation::Label labels_;
    std::uint64_t row_count_;
    std::vector<Sums> starts_;  // over the blocks before each
};

}  // namespace chromawalk::mpi
