#pragma once

#include <cstdint>
#include <functional>

#include "chromawalk/core/annotation/label_set.hpp"
#include "chromawalk/mpi/runtime/job.hpp"

namespace chromawalk::mpi {

/// Takes a row that is no anchor, from any thread.
using TakeSuccessor =
    std::function<void(annotation::RowId row, annotation::RowId successor, unsigned worker)>;

/// Gives the row into which each of some rows' last outgoing edge leads; work::no_row for a sink.
using LastRows = std::function<std::vector<annotation::RowId>(Range rows)>;

/// Collective. The method of Danciu et al.: a row's successor is where its last outgoing edge leads.
///
/// Their backward traversal makes anchors of the sinks and of every `max_path`-th row before one. Their
/// forward traversal deals with the rest, which ends in cycles; here it starts at each cycle's lowest row, so
/// that the result does not depend on who walks first. Both are walked by pointer doubling, in
/// logarithmically many rounds.
void find_last_successors(Job& job, std::uint64_t row_count, const LastRows& last_rows,
                          std::uint64_t max_path, const TakeSuccessor& take);

}  // namespace chromawalk::mpi
