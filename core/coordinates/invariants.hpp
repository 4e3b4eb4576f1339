#pragma once

#include <cstdint>

#include "chromawalk/core/coordinates/coordinates.hpp"

// Each of these throws an Inconsistent at a fault. Over all blocks and all tiles, the two that return a sum
// of hashes return the same just if the postings are those of the ways.
namespace chromawalk::coordinates {

struct WayTally {
    std::uint64_t kmers = 0;
    std::uint64_t posting_hashes = 0;
};

void check_records(const Coordinates& coordinates, Range records);

/// Each k-mer must lie within a record.
[[nodiscard]] WayTally check_ways(const Coordinates& coordinates, Range blocks);

[[nodiscard]] std::uint64_t check_postings(const Coordinates& coordinates, Range tiles);

}  // namespace chromawalk::coordinates
