#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <string_view>
#include <variant>

#include "chromawalk/core/range.hpp"

namespace chromawalk::io {

/// The kind of a stored file, and the newest version of it that this program knows.
struct Format {
    std::string_view name;
    std::uint64_t version;
    bool has_pages = false;  // whether its larger datasets are written with page tables
};

using Attributes = std::map<std::string, std::variant<std::uint64_t, std::string>>;

/// Every dataset is a contiguous array of little-endian numbers, of which the first `bits` bits count.
struct Dataset {
    std::string name;
    unsigned element_bytes = 8;
    std::uint64_t bits = 0;
    std::uint32_t checksum = 0;
    bool is_real = false;  ///< Whether they are IEEE 754 numbers, and not unsigned integers.

    [[nodiscard]] std::uint64_t elements() const { return divide_up(bits, 8 * std::uint64_t{element_bytes}); }
    [[nodiscard]] std::uint64_t bytes() const { return elements() * element_bytes; }
};

[[nodiscard]] std::string_view program_version();

}  // namespace chromawalk::io
