#pragma once

#include <cstdint>
#include <optional>

#include "chromawalk/core/annotation/successors.hpp"
#include "chromawalk/core/block_cache.hpp"
#include "chromawalk/core/error.hpp"

namespace chromawalk::annotation {

/// Each row is stored as its difference from its successor's, and an anchor in full.
/// Invariant: following successors from any row reaches an anchor within `max_path` steps.
struct RowDiff {
    /// Throws if `row` is too many `steps` from its anchor.
    void check_path(RowId row, std::uint64_t steps) const {
        if (steps > std::min(max_path, successors.blocking().total)) [[unlikely]]
            throw Inconsistent("row {} reaches no anchor within {} steps", row, max_path);
    }

    BlockCache<Successors> successors;  // by row
    std::uint64_t max_path;
    bool jumps;  // whether a successor may be another than the next or the previous row
};

}  // namespace chromawalk::annotation
