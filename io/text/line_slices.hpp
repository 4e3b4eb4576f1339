#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "chromawalk/core/range.hpp"
#include "chromawalk/io/text/slice_text.hpp"

// The lines of a text, read by slices of its file's bytes in any order.
namespace chromawalk::io {

struct LineSlice {
    std::string text;  ///< As a LineReader gives the lines, each ended by '\n'.
    std::uint64_t lines = 0;
};

/// Nothing for a pipe, a compression other than bgzip, UTF-16 and UTF-32, and what is no readable text.
[[nodiscard]] std::optional<SeekableFile> inspect_lines(const std::string& path);

/// The lines from the first line feed in `slice`, or from the start of the file, to the first one after the
/// slice. So consecutive slices have each line once.
///
/// Nothing if the file is damaged there, or the slice has far more text than bytes or a line beyond
/// max_line_bytes. The file must then be read from its start, which also gives a fault its line.
[[nodiscard]] std::optional<LineSlice> read_line_slice(const std::string& path, SeekableFile file,
                                                       Range slice);

}  // namespace chromawalk::io
