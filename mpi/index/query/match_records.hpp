#pragma once

#include <cstddef>
#include <cstdint>

// The answers of a query for a caller in the same process. A read with matches is a head, and a record for
// each match in the table's order; with counts, two 64-bit words follow each: their sum and their median. No
// piece of the output ends within a read.
namespace chromawalk::mpi {

struct ReadRecord {
    std::uint64_t number;
    std::uint32_t valid_kmers;
    std::uint32_t matches;
};

struct MatchRecord {
    [[nodiscard]] static constexpr std::size_t bytes(bool has_counts) { return has_counts ? 24 : 8; }

    std::uint32_t label;
    std::uint32_t kmers;
};

}  // namespace chromawalk::mpi
