#include "chromawalk/core/walk/plan.hpp"

#include <fmt/format.h>

namespace chromawalk::walk {

std::string spell_options(const Plan& plan) {
    const bool is_exact = plan.max_neighbours == Plan().max_neighbours;
    return fmt::format("--length {} --walks-per-node {} -p {} -q {}{}", plan.length, plan.walks_per_node,
                       plan.p, plan.q,
                       is_exact ? "" : fmt::format(" --max-neighbours {}", plan.max_neighbours));
}

}  // namespace chromawalk::walk
