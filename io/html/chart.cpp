#include "chromawalk/io/html/chart.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>

#include <fmt/format.h>

#include "chromawalk/io/html/page.hpp"
#include "chromawalk/io/html/parts.hpp"

namespace chromawalk::io {
namespace {

constexpr struct {
    double left = 72;
    double right = 440;
    double top = 15;
    double bottom = 265;
} frame;

std::string_view paint(Chart::Colour colour) {
    constexpr std::array paints{"var(--mark)", "var(--second)", "var(--third)"};
    return paints.at(static_cast<std::size_t>(colour));
}

}  // namespace

Chart::Point Chart::place(Point point) const {
    return {std::lerp(frame.left, frame.right, x_.place(point.x)),
            std::lerp(frame.bottom, frame.top, y_.place(point.y))};
}

void Chart::add_point(Point point, std::string_view tip, Colour colour) {
    const Point at = place(point);
    marks_ +=
        fmt::format(R"(<circle cx="{:.1f}" cy="{:.1f}" r="3" style="fill:{}"><title>{}</title></circle>)",
                    at.x, at.y, paint(colour), escape_markup(tip)) +
        '\n';
}

void Chart::add_dot(Point point, Colour colour) {
    constexpr double radius = 2;
    const Point at = place(point);
    if (!dotted_.emplace(std::lround(at.x / radius), std::lround(at.y / radius)).second) return;
    marks_ += fmt::format(R"(<circle cx="{:.1f}" cy="{:.1f}" r="{}" style="fill:{}"/>)", at.x, at.y, radius,
                          paint(colour)) +
              '\n';
}

void Chart::add_line(std::span<const Point> points, Colour colour) {
    std::string path;
    for (const Point point : points) path += fmt::format("{:.1f},{:.1f} ", place(point).x, place(point).y);
    marks_ += fmt::format(R"(<polyline points="{}" style="fill:none;stroke-width:2;stroke:{}"/>)", path,
                          paint(colour)) +
              '\n';
}

void Chart::add_bar(double left, Point top_right, std::string_view tip, Colour colour) {
    const Point corner = place({left, top_right.y});
    const double height = std::max(frame.bottom - corner.y, 1.0);
    marks_ +=
        fmt::format(
            R"(<rect x="{:.1f}" y="{:.1f}" width="{:.1f}" height="{:.1f}" style="fill:{}"><title>{}</title></rect>)",
            corner.x, frame.bottom - height, std::max(0.9 * (place(top_right).x - corner.x), 1.0), height,
            paint(colour), escape_markup(tip)) +
        '\n';
}

void Chart::name(Colour colour, std::string_view meaning) {
    legend_ +=
        fmt::format(R"(<span style="display:inline-block"><span style="color:{}">■</span> {}&emsp;</span>)",
                    paint(colour), escape_markup(meaning));
}

std::string Chart::draw(std::string_view caption, std::string_view note) const {
    std::string svg;
    for (const Axis::Tick& tick : x_.ticks()) {
        svg += fmt::format(R"(<line x1="{0:.1f}" x2="{0:.1f}" y1="{1}" y2="{2}"/>)"
                           R"(<text x="{0:.1f}" y="{2}" dy="20" text-anchor="middle">{3}</text>)",
                           place({tick.value, 0}).x, frame.top, frame.bottom, tick.label);
    }
    for (const Axis::Tick& tick : y_.ticks()) {
        svg += fmt::format(R"(<line y1="{0:.1f}" y2="{0:.1f}" x1="{1}" x2="{2}"/>)"
                           R"(<text y="{0:.1f}" x="{1}" dx="-8" dy="4" text-anchor="end">{3}</text>)",
                           place({0, tick.value}).y, frame.left, frame.right, tick.label);
    }
    svg += fmt::format(R"(<text x="{}" y="{}" dy="42" text-anchor="middle">{}</text>)",
                       (frame.left + frame.right) / 2, frame.bottom, escape_markup(x_.name()));
    svg += fmt::format(R"svg(<text transform="rotate(-90)" x="{}" y="14" text-anchor="middle">{}</text>)svg",
                       -(frame.top + frame.bottom) / 2, escape_markup(y_.name()));
    return figure(
        caption, fmt::format("<svg viewBox=\"0 0 465 315\" role=\"img\" aria-label=\"{}\">{}\n{}</svg>\n{}{}",
                             escape_markup(caption), svg, marks_,
                             legend_.empty() ? "" : fmt::format("<p>{}</p>\n", legend_),
                             note.empty() ? "" : paragraph(note)));
}

}  // namespace chromawalk::io
