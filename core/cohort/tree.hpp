#pragma once

#include <cstdint>
#include <vector>

#include "chromawalk/core/cohort/distances.hpp"

namespace chromawalk::cohort {

/// Two clusters become one. A cluster goes by its first sample, so `kept` is below `absorbed`.
struct Join {
    std::uint32_t kept;
    std::uint32_t absorbed;
    double distance;  ///< The mean over the pairs of their samples.
};

/// One join less than samples, by ascending distance.
using Tree = std::vector<Join>;

/// Average linkage, or UPGMA, in quadratic time.
[[nodiscard]] Tree average_linkage(Distances distances);

}  // namespace chromawalk::cohort
