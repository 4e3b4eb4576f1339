#pragma once

#include <cstdint>
#include <string_view>

namespace chromawalk::io {

/// The twelve fixed columns of a PAF line. Names point into the line.
struct PafRecord {
    /// Invariant: begin <= end <= length < 2^31, on the read's forward strand.
    struct Side {
        std::string_view name;
        std::uint32_t length = 0;
        std::uint32_t begin = 0;
        std::uint32_t end = 0;
    };

    Side query;
    Side target;
    bool opposite = false;  // The reads align on opposite strands.
    bool mapped = true;     // False for the line of a query without a hit, which has no target.
    std::uint32_t matches = 0;
    std::uint32_t block_length = 0;
};

/// Whether `line` has PAF's columns, whatever its numbers say.
[[nodiscard]] bool looks_like_paf(std::string_view line);

/// Throws an Error that gives the cause alone.
[[nodiscard]] PafRecord parse_paf(std::string_view line);

}  // namespace chromawalk::io
