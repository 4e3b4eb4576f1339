#pragma once

#include <cstddef>
#include <string_view>

// Tells SAM, BAM and CRAM from the first bytes of a file, once those are decompressed.
namespace chromawalk::io {

inline constexpr std::size_t alignment_magic_bytes = 5;

[[nodiscard]] bool is_bam(std::string_view head);
[[nodiscard]] bool is_cram(std::string_view head);

/// With or without a header.
[[nodiscard]] bool looks_like_sam(std::string_view head);

}  // namespace chromawalk::io
