#pragma once

#include <cstddef>
#include <string_view>

// How large the parts of an input may be. docs/input.md states the same numbers.
namespace chromawalk::io {

/// A name, or a cell of a small table.
inline constexpr std::size_t max_name_bytes = std::size_t{1} << 16;

inline constexpr std::size_t max_columns = std::size_t{1} << 22;

/// A line that is held whole. Those of FASTA and FASTQ never are.
inline constexpr std::size_t max_line_bytes = std::size_t{1} << 26;

/// A record that is held whole and may be a chromosome: a read of `overlap --reads`, or a line of GFA or PAF.
inline constexpr std::size_t max_record_bytes = std::size_t{1} << 31;

/// Throws an Error that gives the cause alone.
[[noreturn]] void refuse_long_name(std::string_view name);

inline std::string_view checked_name(std::string_view name) {
    if (name.size() > max_name_bytes) refuse_long_name(name);
    return name;
}

}  // namespace chromawalk::io
