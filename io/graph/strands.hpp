#pragma once

#include <span>
#include <string_view>

#include "chromawalk/core/graph/graph.hpp"
#include "chromawalk/io/graph/edge_syntax.hpp"
#include "chromawalk/io/overlap/paf.hpp"

// An oriented graph is read as one of whole reads, with the strands as edge types, and is split afterwards.
namespace chromawalk::io {

/// "++", "+-", "-+" or "--".
[[nodiscard]] std::string_view strands_type(bool source_reverse, bool target_reverse);

/// From the read that ends in the overlap to the one that starts with it. A contained or internal match gets
/// weight 0. `hit` must be mapped.
[[nodiscard]] Link dovetail_link(const PafRecord& hit);

/// Of the `reads`, i becomes the nodes 2i and 2i + 1. A link becomes an untyped arc and its reverse
/// complement.
void split_links(graph::Node reads, const graph::Names& types, std::span<graph::EdgeList> lists);

/// Each read becomes the nodes "name+" and "name-", and the edge types go.
void split_reads(graph::Labels& labels);

}  // namespace chromawalk::io
