#pragma once

#include <cstdint>
#include <string_view>

#include "chromawalk/core/coordinates/cigar.hpp"

namespace chromawalk::coordinates {

enum class TargetEnd : std::uint8_t { fixed, free };

/// An alignment with the fewest edits, of all of `query` with all of `target` or with its best and then
/// shortest prefix. Neither may be empty. It takes two bits for each pair of their letters.
[[nodiscard]] CigarRuns edit_path(std::string_view query, std::string_view target, TargetEnd end);

}  // namespace chromawalk::coordinates
