#pragma once

#include <string>
#include <vector>

#include "chromawalk/core/graph/edges.hpp"

namespace chromawalk::io {

/// The compacted graph of an index, as its GFA export reads: unitig i is called i + 1.
struct IndexGraph {
    graph::Node unitigs = 0;
    std::vector<graph::Edge> links;
};

[[nodiscard]] bool is_index(const std::string& path);

[[nodiscard]] IndexGraph read_index_graph(const std::string& path);

}  // namespace chromawalk::io
