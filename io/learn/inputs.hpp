#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "chromawalk/core/learn/predict/node_labels.hpp"
#include "chromawalk/io/system/log.hpp"

// Tables about `nodes`. Names that are not among them are reported; a table without any is an error.
namespace chromawalk::io {

/// What becomes of a class that only unknown nodes have.
enum class EmptyClasses : std::uint8_t { drop, keep };

/// A node and its label on each line. Further labels stand on further lines, in further columns unless a
/// header names those otherwise, or after a '|'. An empty cell or NA is no label. Classes are in order of
/// their names.
[[nodiscard]] learn::NodeLabels read_node_labels(const std::string& path, const graph::Names& nodes, Log& log,
                                                 EmptyClasses empty = EmptyClasses::drop);

struct NamedPair {
    std::string source;
    std::string target;
    graph::Edge ends;  ///< With no_node for an unknown name.

    [[nodiscard]] bool known() const {
        return ends.source != graph::no_node && ends.target != graph::no_node;
    }
};

/// Two names on each line. Other columns are ignored.
[[nodiscard]] std::vector<NamedPair> read_pairs(const std::string& path, const graph::Names& nodes, Log& log);

}  // namespace chromawalk::io
