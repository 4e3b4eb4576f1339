#pragma once

#include <string>

#include "chromawalk/core/graph/names.hpp"
#include "chromawalk/core/learn/matrix.hpp"
#include "chromawalk/io/system/log.hpp"

namespace chromawalk::io {

/// A row of finite numbers for each name: an embedding, or features.
struct NodeVectors {
    graph::Names names;
    learn::Matrix values;
};

/// Reads a stored embedding, a NumPy array, word2vec text, or a table of a name and numbers on each line.
/// There is at least one row and one column.
[[nodiscard]] NodeVectors read_node_vectors(const std::string& path, Log& log);

/// What to do about a node of the graph that has no row.
enum class Missing : std::uint8_t { refuse, use_mean };

/// Reads a row for each of `nodes`, in their order.
[[nodiscard]] learn::Matrix read_vectors_of(const graph::Names& nodes, const std::string& path,
                                            Missing missing, Log& log);

}  // namespace chromawalk::io
