#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <string>
#include <string_view>

#include "chromawalk/io/system/log.hpp"

// What the user should know about the lines of a graph that did not simply become edges.
namespace chromawalk::io {

enum class Remark : std::uint8_t {
    none,
    no_weight,  ///< It gets 1. The further kinds add their nodes, but no edge.
    self_hit,
    no_dovetail,
    zero_weight,
    weak_hit,
    negated,
    no_partner,
};

[[nodiscard]] constexpr bool adds_edge(Remark remark) {
    return remark <= Remark::no_weight;
}

/// How many links had each remark.
using RemarkCounts = std::array<std::uint64_t, static_cast<std::size_t>(Remark::no_partner) + 1>;

/// For the file called `name`.
void report_remarks(const std::string& name, const RemarkCounts& counts, Log& log);

/// Warns if the graph called `name` has lost edges by not being a multigraph.
void report_dropped_typed_edges(std::string_view name, std::uint64_t count, Log& log);

/// Warns of nodes of an edge table that are called as missing values are. Throws if a table of another kind
/// was read as part of it.
void check_node_names(const std::string& name, const std::function<bool(std::string_view)>& is_node,
                      Log& log);

}  // namespace chromawalk::io
