#include "chromawalk/io/html/axis.hpp"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <string_view>

#include <fmt/format.h>

namespace chromawalk::io {
namespace {

std::string tick_label(double value) {
    constexpr std::string_view prefixes = " kMGTPE";
    std::size_t prefix = 0;
    for (; std::abs(value) >= 1000 && prefix + 1 < prefixes.size(); ++prefix) value /= 1000;
    return fmt::format("{:.7g}{}", value, prefixes.substr(prefix, prefix == 0 ? 0 : 1));
}

/// 1, 2 or 5 times a power of ten.
double round_step(double least) {
    const double power = std::pow(10, std::floor(std::log10(least)));
    for (const double factor : {1, 2, 5}) {
        if (factor * power >= least) return factor * power;
    }
    return 10 * power;
}

}  // namespace

Axis Axis::linear(std::string name, double least, double most, double least_step) {
    constexpr double most_steps = 6;
    const double step = round_step(std::max(most > least ? (most - least) / most_steps : 1, least_step));
    const double first = std::floor(least / step);
    Axis axis(std::move(name), false);
    while (axis.ticks_.size() < 2 || axis.ticks_.back().value < most) {
        const double value = (first + static_cast<double>(axis.ticks_.size())) * step;
        axis.ticks_.push_back({value, tick_label(value)});
    }
    return axis;
}

Axis Axis::logarithmic(std::string name, double most) {
    Axis axis(std::move(name), true);
    while (axis.ticks_.size() < 2 || axis.ticks_.back().value < most) {
        const double value = std::pow(10, axis.ticks_.size());
        axis.ticks_.push_back({value, tick_label(value)});
    }
    return axis;
}

double Axis::place(double value) const {
    const double first = ticks_.front().value;
    const double last = ticks_.back().value;
    value = std::clamp(value, first, last);
    return is_logarithmic_ ? std::log(value) / std::log(last) : (value - first) / (last - first);
}

}  // namespace chromawalk::io
