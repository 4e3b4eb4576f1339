#include "chromawalk/io/html/caption.hpp"

#include <cstddef>

namespace chromawalk::io {
namespace {

/// What the character that starts with `byte` takes; 0 inside one.
unsigned width_at(char byte) {
    const auto value = static_cast<unsigned char>(byte);
    if ((value & 0xc0) == 0x80) return 0;
    return value >= 0xe3 ? 2 : 1;
}

unsigned width_of(std::string_view text) {
    unsigned width = 0;
    for (const char byte : text) width += width_at(byte);
    return width;
}

}  // namespace

Caption shorten(std::string_view text, unsigned width) {
    if (const unsigned whole = width_of(text); whole <= width) return {std::string(text), whole};
    std::size_t head = 0;
    unsigned used = 0;
    while (used + width_at(text[head]) <= width / 2) used += width_at(text[head++]);
    std::size_t tail = text.size();
    for (std::size_t start = tail - 1; used + width_at(text[start]) < width; --start) {
        used += width_at(text[start]);
        if (width_at(text[start]) > 0) tail = start;
    }
    std::string shortened(text.substr(0, head));
    shortened.append("…").append(text.substr(tail));
    return {shortened, used + 1};
}

}  // namespace chromawalk::io
