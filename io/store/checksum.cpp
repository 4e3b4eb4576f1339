#include "chromawalk/io/store/checksum.hpp"

#include <isa-l/crc.h>
#include <zlib.h>

namespace chromawalk::io {

std::uint32_t checksum_share(std::span<const std::byte> piece, std::uint64_t bytes_after) {
    const std::uint32_t own =
        crc32_gzip_refl(0, reinterpret_cast<const unsigned char*>(piece.data()), piece.size());
    if (bytes_after == 0) return own;
    return static_cast<std::uint32_t>(crc32_combine(own, 0, static_cast<z_off_t>(bytes_after)));
}

}  // namespace chromawalk::io
