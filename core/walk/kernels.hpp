#pragma once

#include <cstddef>
#include <span>

#include "chromawalk/core/walk/arc_filter.hpp"
#include "chromawalk/core/walk/law.hpp"

// The inner loops of the Generator. Each passes over a group of walks once for every read that may miss the
// cache: one pass starts all the fetches, and the next finds them done.
namespace chromawalk::walk {

/// The most walks in a group. What they fetch in one pass fits the first-level cache.
inline constexpr std::size_t lanes = 128;

/// Fills the `rows` of one group. `filter` is needed if the law tests adjacency and the graph is in arrays.
using GroupKernel = void (*)(const Law& law, const ArcFilter& filter, Range walks, std::span<Node> rows);

/// For a law whose first trial always succeeds.
[[nodiscard]] GroupKernel first_order_kernel(bool weighted);

/// For any law.
[[nodiscard]] GroupKernel second_order_kernel(Kernel kernel);

}  // namespace chromawalk::walk
