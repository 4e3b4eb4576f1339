#pragma once

#include <string>
#include <string_view>

#include "chromawalk/io/text/byte_stream.hpp"

namespace chromawalk::io {

inline constexpr std::string_view byte_order_mark = "\xef\xbb\xbf";

/// How much of a text's start decoded() looks at, and leaves buffered.
inline constexpr std::size_t sniffed_bytes = 512;

/// `input` as UTF-8 if it is UTF-16 or UTF-32, else `input` itself. Byte-order marks stay, as UTF-8.
/// Throws if the input is not text.
ByteStream decoded(ByteStream input);

/// Whether as_utf8() has nothing to do.
[[nodiscard]] bool is_plain_ascii(std::string_view text);

/// Like ensure_utf8(), but throws an Error, which gives the cause alone, for a zero byte and for a code page
/// that would be garbled.
[[nodiscard]] std::string as_utf8(std::string_view line);

/// Leaves valid UTF-8 alone, and reads any other byte as Windows-1252, which includes Latin-1's letters.
void ensure_utf8(std::string& text);

}  // namespace chromawalk::io
