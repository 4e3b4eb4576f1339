#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "chromawalk/core/annotation/label_set.hpp"
#include "chromawalk/core/bits/bit_vector.hpp"

namespace chromawalk::annotation {

/// The stored successors of consecutive rows.
struct SuccessorCode {
    bits::BitString anchors;  // a bit per row
    bits::BitString turns;    // a bit per row that is no anchor: 0 if its successor is the next row
    bits::BitString targets;  // the successor of each turn; empty if every turn leads to the previous row

    /// Appends a row. A `target_width` of 0 declares that all successors are adjacent rows.
    void add(RowId row, std::optional<RowId> successor, unsigned target_width);
};

/// For each of some consecutive rows, the row from which it is stored as a difference.
class Successors {
public:
    /// Of `rows` among `row_count`. Throws if the parts of the code do not fit each other.
    Successors(SuccessorCode code, Range rows, RowId row_count);

    /// About the memory of a code of so many bits.
    [[nodiscard]] static std::uint64_t bytes_for(std::uint64_t anchors_and_turns, std::uint64_t targets) {
        return bits::BitVector::bytes_for(anchors_and_turns) + targets / 8;
    }
    [[nodiscard]] std::uint64_t bytes() const {
        return bytes_for(anchors_.size() + turns_.size(), targets_.size());
    }

    /// Nothing for an anchor.
    [[nodiscard]] std::optional<RowId> of(RowId row) const;

private:
    RowId first_;
    RowId row_count_;
    bits::BitVector anchors_;
    bits::BitVector turns_;
    bits::BitString targets_;
    unsigned target_width_;
};

enum class Step : std::int8_t { previous = -1, anchor = 0, next = 1 };

/// The steps that store consecutive rows in the fewest set bits, with every row at most `max_path` steps from
/// its anchor. Row i has `sizes[i]` labels, and differs from row i + 1 in `distances[i]`.
[[nodiscard]] std::vector<Step> cheapest_steps(std::span<const std::uint32_t> sizes,
                                               std::span<const std::uint32_t> distances,
                                               std::uint64_t max_path);

}  // namespace chromawalk::annotation
