#pragma once

#include <memory>
#include <string_view>

#include "chromawalk/io/text/byte_stream.hpp"
#include "chromawalk/io/text/compressor.hpp"

namespace chromawalk::io {

inline constexpr std::string_view gzip_magic = "\x1f\x8b";

/// The content of gzip or bgzip data.
ByteStream gunzipped(ByteStream input);

[[nodiscard]] std::unique_ptr<Compressor> gzip_compressor();

}  // namespace chromawalk::io
