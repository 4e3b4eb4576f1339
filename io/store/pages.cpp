#include "chromawalk/io/store/pages.hpp"

#include <algorithm>
#include <cstring>

#include "chromawalk/core/bits/bit_string.hpp"
#include "chromawalk/io/store/checksum.hpp"

namespace chromawalk::io {

std::string Page::table_of(std::string name) {
    std::ranges::replace(name, '/', '_');
    return "pages/" + name;
}

Page Page::of(std::span<const std::byte> content, std::uint64_t bytes_after) {
    Page page{checksum_share(content, bytes_after)};
    for (; content.size() >= 8; content = content.subspan(8)) {
        std::uint64_t word = 0;
        std::memcpy(&word, content.data(), sizeof word);
        page.ones += bits::popcount(word);
    }
    for (const std::byte byte : content) page.ones += bits::popcount(std::to_integer<std::uint64_t>(byte));
    return page;
}

void add_to_pages(const Dataset& dataset, std::uint64_t offset, std::span<const std::byte> piece,
                  std::span<Page> table) {
    while (!piece.empty()) {
        const std::uint64_t end = Range{0, dataset.bytes()}.block(offset / Page::bytes, Page::bytes).end;
        const std::size_t size = std::min<std::uint64_t>(piece.size(), end - offset);
        table[offset / Page::bytes] += Page::of(piece.first(size), end - offset - size);
        offset += size;
        piece = piece.subspan(size);
    }
}

}  // namespace chromawalk::io
