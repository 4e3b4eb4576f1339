#pragma once

#include <array>
#include <string>

#include "chromawalk/io/text/byte_stream.hpp"

namespace chromawalk::io {

/// Opens two inputs that are read in step. They may be pipes that one program opens and fills in any order:
/// while the reader waits for one, the other is emptied into a backlog, so that the writer can go on.
[[nodiscard]] std::array<ByteStream, 2> open_pair(const std::string& first, const std::string& second);

}  // namespace chromawalk::io
