#pragma once

#include <vector>

#include "chromawalk/core/coordinates/align.hpp"

namespace chromawalk::coordinates {

/// Drops each alignment that pairs some base as a better one does, unless it reaches well beyond that one.
/// Another copy of a repeat pairs no base alike, and stays. Sorts the rest by query begin, target begin and
/// strand.
void remove_duplicates(std::vector<Alignment>& of_one_record);

}  // namespace chromawalk::coordinates
