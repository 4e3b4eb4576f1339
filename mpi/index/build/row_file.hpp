#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include "chromawalk/core/annotation/label_set.hpp"
#include "chromawalk/mpi/shuffle/sharding.hpp"
#include "chromawalk/mpi/store/shared_file.hpp"

namespace chromawalk::mpi {

/// Rows are read in blocks of this many.
inline constexpr std::uint64_t block_rows = 256;

/// An entry of work::row_sizes. A row's words are those of its labels or, if that is shorter and the row is
/// not the first of a block, those of their change from the row before.
struct RowSize {
    std::uint32_t labels;
    std::uint32_t stored;  // the same, or else the size of the change

    [[nodiscard]] bool is_change() const { return stored != labels; }
};

/// The Pieces of a RowFile.
class RowPieces {
public:
    /// Consecutive rows, from one thread.
    class Part {
    public:
        Part(RowPieces& pieces, std::uint64_t key, annotation::RowId first_row)
            : pieces_(pieces), key_(key), next_row_(first_row) {}

        /// Where the change is not known, give the labels for it.
        void add(annotation::LabelSet labels, annotation::LabelSet change);

        /// Call it at the end.
        void flush();

    private:
        RowPieces& pieces_;
        std::uint64_t key_;
        annotation::RowId next_row_;
        std::vector<RowSize> sizes_;
        std::vector<std::uint32_t> words_;
    };

    explicit RowPieces(Job& job) : sizes_(job), words_(job) {}

    /// Collective.
    void write(SharedFile& file);

private:
    Pieces sizes_;
    Pieces words_;
};

/// A label set for each row, in a work file. Any thread may read.
class RowFile {
public:
    /// Collective: finds where each block starts.
    RowFile(Job& job, io::StoreReader file, annotation::Label labels);

    [[nodiscard]] annotation::Label label_count() const { return labels_; }
    [[nodiscard]] Range rows() const { return {0, row_count_}; }
    [[nodiscard]] std::uint64_t block_count() const { return starts_.size() - 1; }
    [[nodiscard]] Range rows_of(Range blocks) const;

    // Of the rows of some blocks.
    [[nodiscard]] std::vector<RowSize> sizes(Range blocks) const;
    [[nodiscard]] std::uint64_t relations(Range blocks) const {
        return starts_[blocks.end].relations - starts_[blocks.begin].relations;
    }

    /// The rows before a block that are stored as changes.
    [[nodiscard]] std::uint64_t changes_before(std::uint64_t block) const { return starts_[block].changes; }

    // These divide the blocks among the ranks by their bytes.
    [[nodiscard]] Range share(const Cluster& cluster) const;
    [[nodiscard]] Sharding sharding(const Job& job) const;

    /// Runs this rank's share of the tasks, each of which has `task_blocks` blocks from a multiple of that
    /// on.
    void for_each_of_share(Job& job, std::uint64_t task_blocks,
                           const std::function<void(Range blocks, unsigned worker)>& run) const;

    /// Calls `visit(blocks, their rows)` for all of `blocks` in order, a megabyte or a block at a time.
    void for_each_chunk(Range blocks,
                        const std::function<void(Range, const annotation::LabelSets&)>& visit) const;

private:
    struct Sums {
        std::uint64_t stored_words = 0;
        std::uint64_t decoded_words = 0;
        std::uint64_t relations = 0;
        std::uint64_t changes = 0;
    };

    [[nodiscard]] std::uint64_t bytes_before(std::uint64_t block) const;

    [[nodiscard]] annotation::LabelSets decode(Range blocks) const;

    io::StoreReader file_;
    annotation::Label labels_;
    std::uint64_t row_count_;
    std::vector<Sums> starts_;  // over the blocks before each
};

}  // namespace chromawalk::mpi
