#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "chromawalk/core/bits/coded_blocks.hpp"

// The inverted index of the ways: for each tile of nodes, the blocks of positions that have any of them.
namespace chromawalk::coordinates {

inline constexpr std::uint64_t tile_nodes = 1U << 9;

using BlockNumber = std::uint32_t;

[[nodiscard]] inline Range tiles_of(Range nodes) {
    return {nodes.begin / tile_nodes, (nodes.end - 1) / tile_nodes + 1};
}

/// Codes the postings of a tile, which ascend.
struct PostingCode {
    void append(std::span<const BlockNumber> postings, bits::BitString& out) const;

    /// Appends to `postings`. Throws if one is no block.
    void read(bits::CodeReader code, std::vector<BlockNumber>& postings) const;

    std::uint64_t blocks;
};

}  // namespace chromawalk::coordinates
