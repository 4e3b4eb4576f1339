#include "chromawalk/core/rwr/walk_options.hpp"

#include <algorithm>
#include <cmath>

// Iteration t changes the scores by at most 2 (1 - r)^t in all.
namespace chromawalk::rwr {

std::uint64_t WalkOptions::reach() const {
    if (steps) return *steps;
    // Rounding can keep a walk from meeting a smaller tolerance.
    constexpr double least_sure_tolerance = 1e-13;
    auto iterations = static_cast<double>(std::min<std::uint64_t>(max_iterations, 1ULL << 32));
    if (tolerance >= least_sure_tolerance) {
        const double enough = std::log(std::min(tolerance, 1.0) / 4) / std::log1p(-restart);
        iterations = std::min(iterations, std::max(1.0, std::ceil(enough)));
    }
    return static_cast<std::uint64_t>(iterations) + 1;
}

double WalkOptions::most_error() const {
    return error_after(std::max(tolerance, 2 * std::pow(1 - restart, static_cast<double>(max_iterations))));
}

double WalkOptions::least_tie(double observed) const {
    return observed * (1 - std::clamp(1e4 * tolerance, 1e-10, 1e-3));
}

}  // namespace chromawalk::rwr
