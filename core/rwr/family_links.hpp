#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "chromawalk/core/rwr/family.hpp"

namespace chromawalk::rwr {

/// Between two rows of a family.
struct Link {
    std::uint32_t first;
    std::uint32_t second;
    bool is_edge;  ///< Else it stands for a path through later rows.
};

/// Few enough links to draw among the first `drawn` members: each one's heaviest edges, and whatever else
/// keeps those connected that are connected within the family. Direction is ignored.
[[nodiscard]] std::vector<Link> choose_links(const graph::Graph& graph, std::span<const Member> members,
                                             std::uint32_t drawn);

}  // namespace chromawalk::rwr
