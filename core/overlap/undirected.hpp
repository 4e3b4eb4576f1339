#pragma once

#include <memory>

#include "chromawalk/core/overlap/adjacency.hpp"

// The two representations in which an overlap and its reverse are one edge.
namespace chromawalk::overlap {

[[nodiscard]] std::unique_ptr<Adjacency> make_bidirected_graph();
[[nodiscard]] std::unique_ptr<Adjacency> make_end_graph();

}  // namespace chromawalk::overlap
