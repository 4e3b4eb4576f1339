#include "chromawalk/core/coordinates/postings.hpp"

#include <bit>

namespace chromawalk::coordinates {
namespace {

unsigned order_of_gaps(std::uint64_t blocks, std::uint64_t postings) {
    return static_cast<unsigned>(std::bit_width(blocks / postings / 4));
}

}  // namespace

void PostingCode::append(std::span<const BlockNumber> postings, bits::BitString& out) const {
    if (postings.empty()) return;
    bits::append_golomb(out, postings.size() - 1);
    const unsigned order = order_of_gaps(blocks, postings.size());
    std::uint64_t next = 0;
    for (const BlockNumber block : postings) {
        bits::append_golomb(out, block - next, order);
        next = std::uint64_t{block} + 1;
    }
}

void PostingCode::read(bits::CodeReader code, std::vector<BlockNumber>& postings) const {
    if (code.at_end()) return;
    std::uint64_t count = code.read_golomb() + 1;
    const unsigned order = order_of_gaps(blocks, count);
    for (std::uint64_t next = 0; count > 0; --count, ++next) {
        next += code.read_golomb(order);
        if (next >= blocks) throw Inconsistent("a posting names no block of the records");
        postings.push_back(static_cast<BlockNumber>(next));
    }
}

}  // namespace chromawalk::coordinates
