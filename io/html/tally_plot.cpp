#include "chromawalk/io/html/tally_plot.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/core.h>

#include "chromawalk/io/html/page.hpp"
#include "chromawalk/io/system/log.hpp"

namespace chromawalk::io {
namespace {

/// Runs from 1 to the power of ten that holds the largest value.
class Axis {
public:
    Axis(std::uint64_t largest, double first, double last)
        : decades_(std::max(1, static_cast<int>(std::ceil(std::log10(largest))))),
          first_(first),
          last_(last) {}

    [[nodiscard]] int decades() const { return decades_; }
    [[nodiscard]] double at_power(double power) const { return first_ + (last_ - first_) * power / decades_; }
    [[nodiscard]] double at(std::uint64_t value) const { return at_power(std::log10(value)); }

private:
    int decades_;
    double first_;
    double last_;
};

std::string tick_label(int power) {
    return fmt::format("1{}{}", std::string(power % 3, '0'),
                       std::string_view(" kMGTPE").substr(power / 3, power < 3 ? 0 : 1));
}

}  // namespace

std::string tally_plot(const std::map<std::uint64_t, std::uint64_t>& tally, std::string_view caption,
                       std::string_view value_name, std::string_view count_name) {
    constexpr double left = 60;
    constexpr double right = 440;
    constexpr double top = 15;
    constexpr double bottom = 265;
    std::uint64_t largest_value = 1;
    std::uint64_t largest_count = 1;
    for (auto entry = tally.upper_bound(0); entry != tally.end(); ++entry) {
        largest_value = entry->first;
        largest_count = std::max(largest_count, entry->second);
    }
    const Axis x(largest_value, left, right);
    const Axis y(largest_count, bottom, top);

    std::string svg;
    for (int power = 0; power <= x.decades(); ++power) {
        svg += fmt::format(R"(<line x1="{0:.1f}" x2="{0:.1f}" y1="{1}" y2="{2}"/>)"
                           R"(<text x="{0:.1f}" y="{2}" dy="20" text-anchor="middle">{3}</text>)",
                           x.at_power(power), top, bottom, tick_label(power));
    }
    for (int power = 0; power <= y.decades(); ++power) {
        svg += fmt::format(R"(<line y1="{0:.1f}" y2="{0:.1f}" x1="{1}" x2="{2}"/>)"
                           R"(<text y="{0:.1f}" x="{1}" dx="-8" dy="4" text-anchor="end">{3}</text>)",
                           y.at_power(power), left, right, tick_label(power));
    }
    const std::string values = escape_markup(value_name);
    const std::string counts = escape_markup(count_name);
    svg += fmt::format(R"(<text x="{}" y="{}" dy="42" text-anchor="middle">{}</text>)", (left + right) / 2,
                       bottom, values);
    svg += fmt::format(R"svg(<text transform="rotate(-90)" x="{}" y="14" text-anchor="middle">{}</text>)svg",
                       -(top + bottom) / 2, counts);
    for (auto entry = tally.upper_bound(0); entry != tally.end(); ++entry) {
        svg += fmt::format(
            "\n<circle cx=\"{:.1f}\" cy=\"{:.1f}\" r=\"3\"><title>{}: {}; {}: {}</title></circle>",
            x.at(entry->first), y.at(entry->second), values, show_count(entry->first), counts,
            show_count(entry->second));
    }
    return fmt::format(
        "<figure><figcaption>{0}</figcaption>\n"
        "<svg viewBox=\"0 0 460 315\" role=\"img\" aria-label=\"{0}\">{1}</svg></figure>\n",
        escape_markup(caption), svg);
}

}  // namespace chromawalk::io
