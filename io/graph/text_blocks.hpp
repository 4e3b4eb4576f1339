#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "chromawalk/core/graph/graph.hpp"
#include "chromawalk/io/graph/edge_syntax.hpp"
#include "chromawalk/io/text/line_reader.hpp"

// A text graph is cut into blocks of lines, which any thread of any rank can parse.
namespace chromawalk::io {

struct TextBlock {
    std::string text;  ///< Whole lines, each ended by '\n'.
    std::uint64_t first_line = 1;

    template <class Archive>
    void serialize(Archive& archive, unsigned /*version*/) {
        archive& text& first_line;
    }
};

/// About `bytes` of lines, and more until one of them is no comment. Empty at the end of the input.
[[nodiscard]] TextBlock read_block(LineReader& lines, std::size_t bytes);

/// Makes the text UTF-8, or throws for the line of the file called `name` that cannot be.
void recode(TextBlock& block, const std::string& name);

/// Names that were known keep their numbers. New ones are numbered from there on, in order of first sight
/// within the block, until renumber() gives them their place in the whole file.
struct ParsedBlock {
    graph::EdgeList edges;
    graph::Node known_nodes = 0;
    std::string new_nodes;  ///< Packed, as Names does.
    std::string types;      ///< Packed; all that the block uses.
    std::uint64_t links = 0;
    std::uint64_t self_hits = 0;
    std::uint64_t zero_weights = 0;

    void renumber(std::span<const graph::Node> new_numbers, std::span<const graph::Type> type_numbers);
};

[[nodiscard]] ParsedBlock parse_block(TextBlock block, const std::string& name, const EdgeSyntax& syntax,
                                      const graph::Names& known);

}  // namespace chromawalk::io
