#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "chromawalk/core/graph/edges.hpp"

namespace chromawalk::io {

/// Spells walks as lines of tab-separated names, each escaped as in any table.
class WalkFormatter {
public:
    /// `names` are packed, as Names does.
    explicit WalkFormatter(std::string_view names);

    /// `rows` are walks of `length` nodes, with no_node after a dead end.
    [[nodiscard]] std::string format(std::span<const graph::Node> rows, std::size_t length) const;

private:
    std::string fields_;  // each with its tab
    std::vector<std::uint64_t> starts_{0};
};

}  // namespace chromawalk::io
