#include "chromawalk/io/text/bgzf.hpp"

#include <cstdint>
#include <cstring>
#include <memory>

#include <isa-l/igzip_lib.h>

namespace chromawalk::io::bgzf {
namespace {

constexpr std::size_t header_bytes = 18;

/// The six bytes in between are a time, a level and a system.
bool starts_with_header(std::string_view bytes) {
    return bytes.size() >= header_bytes && bytes.starts_with(last_block.substr(0, 4)) &&
           bytes.substr(10, 6) == last_block.substr(10, 6);
}

template <class Number>
Number number_at(std::string_view bytes, std::size_t at) {
    Number number = 0;
    std::memcpy(&number, &bytes[at], sizeof number);
    return number;
}

}  // namespace

std::size_t find_block(std::string_view bytes) {
    for (std::size_t at = 0; (at = bytes.find(last_block.substr(0, 4), at)) != std::string_view::npos; ++at) {
        if (starts_with_header(bytes.substr(at))) return at;
    }
    return bytes.size();
}

std::size_t inflate_block(std::string_view bytes, std::string& text) {
    if (!starts_with_header(bytes)) return 0;
    const std::size_t size = number_at<std::uint16_t>(bytes, header_bytes - 2) + 1U;
    if (size < last_block.size() || size > bytes.size()) return 0;
    const auto text_bytes = number_at<std::uint32_t>(bytes, size - 4);
    if (text_bytes > most_bytes) return 0;
    text.resize(text.size() + text_bytes);

    const auto state = std::make_unique_for_overwrite<inflate_state>();
    isal_inflate_init(state.get());
    state->crc_flag = ISAL_GZIP_NO_HDR_VER;
    state->next_in = reinterpret_cast<std::uint8_t*>(const_cast<char*>(&bytes[header_bytes]));
    state->avail_in = static_cast<std::uint32_t>(size - header_bytes);
    state->next_out = reinterpret_cast<std::uint8_t*>(text.data() + text.size() - text_bytes);
    state->avail_out = text_bytes;
    const bool is_sound =
        isal_inflate(state.get()) == ISAL_DECOMP_OK && state->block_state == ISAL_BLOCK_FINISH;
    return is_sound && state->avail_in == 0 && state->avail_out == 0 ? size : 0;
}

}  // namespace chromawalk::io::bgzf
