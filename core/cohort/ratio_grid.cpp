#include "chromawalk/core/cohort/ratio_grid.hpp"

#include <algorithm>
#include <cmath>

namespace chromawalk::cohort {
namespace {

constexpr double last_place = grid_points - 1;

/// Through the values nearest to a place, in Newton's form.
class Polynomial {
public:
    Polynomial(const OnGrid& values, double place)
        : first_(std::clamp(std::round(place) - reach, 0.0, last_place - 2 * reach)) {
        std::copy_n(&values[static_cast<std::size_t>(first_)], points, differences_.begin());
        for (unsigned order = 1; order < points; ++order) {
            for (unsigned at = points - 1; at >= order; --at)
                differences_[at] = (differences_[at] - differences_[at - 1]) / order;
        }
    }

    [[nodiscard]] double at(double place) const {
        double value = 0;
        for (unsigned order = points; order-- > 0;)
            value = differences_[order] + (place - first_ - order) * value;
        return value;
    }

private:
    static constexpr unsigned reach = 3;
    static constexpr unsigned points = 2 * reach + 1;

    double first_;
    std::array<double, points> differences_{};
};

}  // namespace

double ratio_at(double place) {
    constexpr double most_exponent = 5;
    return std::pow(10, most_exponent * (2 * place / last_place - 1));
}

double interpolate(const OnGrid& values, double place) {
    return Polynomial(values, place).at(place);
}

// Bisects on the slope, around the least of the values.
double place_of_minimum(const OnGrid& values) {
    constexpr int halvings = 14;
    constexpr double nudge = 1e-3;
    const auto least = static_cast<double>(std::ranges::min_element(values) - values.begin());
    const Polynomial curve(values, least);
    double low = std::max(least - 1, 0.0);
    double high = std::min(least + 1, last_place);
    for (int halving = 0; halving < halvings; ++halving) {
        const double middle = (low + high) / 2;
        (curve.at(middle - nudge) < curve.at(middle + nudge) ? high : low) = middle;
    }
    return (low + high) / 2;
}

}  // namespace chromawalk::cohort
