#pragma once

#include <cstdint>
#include <set>
#include <span>
#include <string>
#include <string_view>
#include <utility>

#include "chromawalk/io/html/axis.hpp"

namespace chromawalk::io {

/// Marks on two axes, as a figure for html_page. All strings are text; a `tip` shows under the pointer.
class Chart {
public:
    enum class Colour : std::uint8_t { first, second, third };

    struct Point {
        double x;
        double y;
    };

    Chart(Axis x, Axis y) : x_(std::move(x)), y_(std::move(y)) {}

    void add_point(Point point, std::string_view tip, Colour colour = Colour::first);

    /// For any number of points: one that would hide behind an earlier one is left out.
    void add_dot(Point point, Colour colour = Colour::first);

    void add_line(std::span<const Point> points, Colour colour);

    /// Up from the axis, between `left` and `top_right`.
    void add_bar(double left, Point top_right, std::string_view tip, Colour colour);

    /// Adds to the legend.
    void name(Colour colour, std::string_view meaning);

    [[nodiscard]] std::string draw(std::string_view caption, std::string_view note = "") const;

private:
    [[nodiscard]] Point place(Point point) const;

    Axis x_;
    Axis y_;
    std::string marks_;
    std::string legend_;
    std::set<std::pair<long, long>> dotted_;
};

}  // namespace chromawalk::io
