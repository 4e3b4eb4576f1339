#pragma once

#include <string_view>

#include "chromawalk/io/store/dataset.hpp"

namespace chromawalk::io {

inline constexpr Format walks_format{"chromawalk-walks", 1};

/// The names of the nodes, each with a zero byte after it.
inline constexpr std::string_view walk_names_dataset = "nodes/names";

/// A matrix of nodes, with a row for each walk.
inline constexpr std::string_view walks_dataset = "walks";

}  // namespace chromawalk::io
