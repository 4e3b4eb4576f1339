#pragma once

#include <cstddef>
#include <string>
#include <string_view>

// BGZF is gzip in small members, or blocks, whose headers state their sizes (SAM specification, section 4.1).
namespace chromawalk::io::bgzf {

/// Of a block, and of its text.
inline constexpr std::size_t most_bytes = std::size_t{1} << 16;

inline constexpr std::string_view last_block{
    "\x1f\x8b\x08\x04\0\0\0\0\0\xff\x06\0BC\x02\0\x1b\0\x03\0\0\0\0\0\0\0\0\0", 28};

/// Where the first header in `bytes` starts; their size if there is none.
[[nodiscard]] std::size_t find_block(std::string_view bytes);

/// Appends the text of the block at the start of `bytes`, and returns the block's size: 0 unless it is whole
/// and sound.
[[nodiscard]] std::size_t inflate_block(std::string_view bytes, std::string& text);

}  // namespace chromawalk::io::bgzf
