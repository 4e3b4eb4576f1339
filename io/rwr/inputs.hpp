#pragma once

#include <string>

#include "chromawalk/core/rwr/family.hpp"
#include "chromawalk/io/system/log.hpp"

namespace chromawalk::io {

/// Reads GMT (set, description, nodes...), a table of set and node, or a list of nodes, which is one set
/// named after the file. Unknown nodes and sets without others are left out with a warning; no set at all is
/// an error.
[[nodiscard]] rwr::QuerySets read_query_sets(const std::string& path, const graph::Names& nodes, Log& log);

/// Reads a table of node and species. It may leave out nodes, and list others.
[[nodiscard]] rwr::Species read_species(const std::string& path, const graph::Names& nodes, Log& log);

}  // namespace chromawalk::io
