#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

namespace chromawalk::io {

/// What `piece` adds to the CRC-32 (zlib's) of a whole in which `bytes_after` bytes follow it. The checksum
/// of the whole is the exclusive or over its pieces, so ranks may write or verify them in any order.
[[nodiscard]] std::uint32_t checksum_share(std::span<const std::byte> piece, std::uint64_t bytes_after = 0);

}  // namespace chromawalk::io
