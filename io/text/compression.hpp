#pragma once

#include "chromawalk/io/text/byte_stream.hpp"

namespace chromawalk::io {

/// The content of `input` if that starts like gzip, bgzip, xz, bzip2 or zstd data, else `input` itself.
/// Reading throws where the data is cut off or corrupt.
ByteStream decompressed(ByteStream input);

}  // namespace chromawalk::io
