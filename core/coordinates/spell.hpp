#pragma once

#include <cstdint>
#include <span>
#include <string>

#include "chromawalk/core/coordinates/coordinates.hpp"
#include "chromawalk/core/kmer/graph.hpp"

namespace chromawalk::coordinates {

/// The memory that spell() may take for each letter.
inline constexpr std::uint64_t spelling_bytes = 64;

/// The letters at some ranges of positions, one after the other, with N where no k-mer covers one. It reads
/// the graph's text in order, so many ranges at once cost far less than each alone.
[[nodiscard]] std::string spell(const Coordinates& coordinates, const kmer::Graph& graph,
                                std::span<const Range> ranges);

}  // namespace chromawalk::coordinates
