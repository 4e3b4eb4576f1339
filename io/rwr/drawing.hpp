#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>

#include "chromawalk/core/rwr/family.hpp"

namespace chromawalk::io {

/// What a style sheet knows a member by: query, significant or other.
[[nodiscard]] std::string_view css_class_of(const rwr::Member& member);

/// An SVG element with the members in `rows`, which ascend, as named circles, and the links between them.
[[nodiscard]] std::string draw_family(const graph::Graph& graph, std::span<const rwr::Member> all,
                                      std::span<const std::uint32_t> rows);

}  // namespace chromawalk::io
