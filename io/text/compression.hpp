#pragma once

#include <cstdint>
#include <string>

#include "chromawalk/io/text/byte_stream.hpp"

namespace chromawalk::io {

/// The content of `input` if that starts like gzip, bgzip, xz, bzip2 or zstd data, else `input` itself.
/// Reading throws where the data is cut off or corrupt.
ByteStream decompressed(ByteStream input);

/// The memory in which an xz or zstd file repeats its earlier text, by its header. 0 for any other file, and
/// for a pipe.
[[nodiscard]] std::uint64_t decompression_window(const std::string& path);

}  // namespace chromawalk::io
