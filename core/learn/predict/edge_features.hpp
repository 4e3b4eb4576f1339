#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

#include "chromawalk/core/graph/edges.hpp"
#include "chromawalk/core/learn/matrix.hpp"

namespace chromawalk::learn {

/// How the vectors a and b of two nodes make the vector of their pair. All but the first go element by
/// element: a b, |a - b|, (a - b)², (a + b) / 2 and a + b.
enum class EdgeFeature : std::uint8_t { concatenate, hadamard, l1, l2, mean, sum };

inline constexpr std::array<std::string_view, 6> edge_feature_names{"concatenate", "hadamard", "l1",
                                                                    "l2",          "mean",     "sum"};

/// The vector of a pair is several features side by side, each padded like a row of the nodes' matrix.
using EdgeFeatures = std::vector<EdgeFeature>;

[[nodiscard]] std::size_t feature_columns(const EdgeFeatures& features, const Matrix& nodes);

/// Sets `result` to a row for each of `pairs`.
void describe_pairs(const EdgeFeatures& features, const Matrix& nodes, std::span<const graph::Edge> pairs,
                    Matrix& result);

/// The chain rule. From the gradients of the pairs' vectors, sets `result` to those of their nodes: the
/// source of pair i in row 2 i, and the target in the next.
void backpropagate_to_nodes(const EdgeFeatures& features, const Matrix& nodes,
                            std::span<const graph::Edge> pairs, const Matrix& errors, Matrix& result);

}  // namespace chromawalk::learn
