#pragma once

#include <cstdint>
#include <deque>
#include <functional>
#include <span>

#include "chromawalk/core/index/row_cursor.hpp"
#include "chromawalk/io/index/index_file.hpp"
#include "chromawalk/mpi/runtime/job.hpp"

namespace chromawalk::mpi {

/// An index, cut into tasks of whole rows for a sweep on all threads of all ranks.
class RowTasks {
public:
    using Run = std::function<void(std::uint64_t task, unsigned worker, index::RowCursor& rows)>;

    /// More would not make the decoding any quicker.
    static constexpr std::uint64_t most_rows = 1U << 14;

    /// A task has at most `task_rows`. All sweeps of a job with equal ones have the same tasks.
    RowTasks(Job& job, const io::IndexFile& file, std::uint64_t task_rows = most_rows);

    /// About its memory.
    [[nodiscard]] static std::uint64_t bytes_for(const Job& job, const io::IndexFile& file);

    [[nodiscard]] std::uint64_t size() const { return divide_up(rows_, task_rows_); }
    [[nodiscard]] const index::Index& index() const { return index_; }

    /// The worker's cursor, before the task's first row. Its changes go on from the worker's last task.
    [[nodiscard]] index::RowCursor& start(std::uint64_t task, unsigned worker);

    /// Likewise before single `rows`, which ascend.
    [[nodiscard]] index::RowCursor& start(std::span<const annotation::RowId> rows, unsigned worker);

    /// Runs this rank's share: consecutive tasks, with about as much to decode as those of any other rank.
    void for_each_of_share(const Run& run);

private:
    [[nodiscard]] Range share() const;

    Job& job_;
    const io::IndexFile& file_;
    std::uint64_t rows_;
    std::uint64_t task_rows_;
    index::Index index_;
    std::deque<index::RowCursor> cursors_;
};

}  // namespace chromawalk::mpi
