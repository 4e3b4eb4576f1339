#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "chromawalk/core/graph/pair_space.hpp"

namespace chromawalk::graph {

/// What decides which pairs of nodes could be edges. `automatic` takes node types and sides where the graph
/// has them.
enum class PairRule : std::uint8_t { automatic, types, sides, all };

inline constexpr std::array<std::string_view, 4> pair_rule_names{"auto", "types", "sides", "all"};

/// `name` is one of pair_rule_names.
[[nodiscard]] PairRule pair_rule_called(std::string_view name);

struct PossiblePairs {
    PairSpace space;
    std::string description;  ///< Of the pairs, for the log.
    std::vector<std::string> warnings;
};

/// Throws if the rule asks for types or sides that the graph lacks.
[[nodiscard]] PossiblePairs possible_pairs(const Graph& graph, PairRule rule, const Workers& workers);

}  // namespace chromawalk::graph
