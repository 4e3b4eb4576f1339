#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "chromawalk/core/graph/graph.hpp"
#include "chromawalk/io/graph/edge_syntax.hpp"
#include "chromawalk/io/text/text_block.hpp"

namespace chromawalk::io {

/// Names that were known keep their numbers. New ones are numbered from there on, in order of first sight
/// within the block, until renumber() gives them their place in the whole file.
struct ParsedBlock {
    graph::EdgeList edges;
    graph::Node known_nodes = 0;
    std::string new_nodes;  ///< Packed, as Names does.
    std::string types;      ///< Packed; all that the block uses.
    RemarkCounts links{};

    void renumber(std::span<const graph::Node> new_numbers, std::span<const graph::Type> type_numbers);
};

[[nodiscard]] ParsedBlock parse_block(TextBlock block, const std::string& name, const EdgeSyntax& syntax,
                                      const graph::Names& known);

}  // namespace chromawalk::io
