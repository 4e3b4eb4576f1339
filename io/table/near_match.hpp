#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "chromawalk/core/graph/names.hpp"

namespace chromawalk::io {

/// The name that was most likely meant by `unknown`: one that differs in case alone, that has it as a part
/// (P34722 in sp|P34722|KPC1_CAEEL) or the reverse, or that is a few edits away. Reads all names.
[[nodiscard]] std::optional<std::string_view> near_match(std::string_view unknown, const graph::Names& names);

/// " (did you mean 'NAME'?)", or nothing.
[[nodiscard]] std::string suggestion(std::string_view unknown, const graph::Names& names);

}  // namespace chromawalk::io
