#pragma once

#include <cstdint>

#include "chromawalk/core/coordinates/coordinates.hpp"
#include "chromawalk/core/counts/counts.hpp"
#include "chromawalk/io/index/index_file.hpp"

// The optional layers of a stored index. Each is read and verified as it is needed, and keeps about
// `most_bytes` of itself. Opening one that the index lacks is an error that names the option of `build`.
namespace chromawalk::io {

/// What to give a layer that is read in order.
inline constexpr std::uint64_t layer_sweep_bytes = 1U << 20;

[[nodiscard]] counts::Counts open_counts(const IndexFile& file, std::uint64_t most_bytes = layer_sweep_bytes);

[[nodiscard]] coordinates::Coordinates open_coordinates(const IndexFile& file,
                                                        std::uint64_t most_bytes = layer_sweep_bytes);

void require_counts(const IndexFile& file);
void require_coordinates(const IndexFile& file);

}  // namespace chromawalk::io
