#include "chromawalk/io/learn/scatter.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <map>

#include <fmt/core.h>

#include "chromawalk/core/graph/spanning.hpp"
#include "chromawalk/io/html/page.hpp"
#include "chromawalk/io/system/log.hpp"
#include "chromawalk/io/table/table_output.hpp"

namespace chromawalk::io {
namespace {

using learn::Point;

constexpr double side = 680;  // of the square that holds the points
constexpr double plot_margin = 30;
constexpr double legend_width = 260;

/// Neighbours differ in lightness as well as hue.
constexpr std::array colours{"#2b6cb8", "#f08c1a", "#2a9d5c", "#d23b3b", "#8a5cc2", "#27b8d0",
                             "#8c5a32", "#ec7fc0", "#a9b41f", "#20406e", "#f5c242", "#7fd19a",
                             "#8e1f4b", "#9db9f0", "#0e6b66", "#f5a58c"};

struct Key {
    std::string text;
    std::string_view colour;
    std::uint64_t points = 0;
};

/// The largest groups have a key each; the rest share one, and so do the points without a group.
struct Legend {
    explicit Legend(const std::vector<std::string>& groups) {
        std::map<std::string_view, std::uint64_t> sizes;
        for (const std::string& group : groups) ++sizes[group];
        const std::uint64_t without = sizes[""];
        sizes.erase("");
        std::vector<std::pair<std::string_view, std::uint64_t>> ranked(sizes.begin(), sizes.end());
        std::ranges::stable_sort(ranked, std::greater<>(), [](const auto& group) { return group.second; });
        for (const auto& [group, size] : ranked) {
            if (keys.size() < colours.size()) {
                keys.push_back({std::string(group), colours[keys.size()]});
            } else if (keys.size() == colours.size()) {
                keys.push_back({show_count(ranked.size() - colours.size(), "other label"), "#808080"});
            }
            keys.back().points += size;
            key_of[group] = keys.size() - 1;
        }
        key_of[""] = keys.size();
        if (without > 0) keys.push_back({"no label", "#c4c4c4", without});
    }

    std::vector<Key> keys;
    std::map<std::string_view, std::size_t> key_of;
};

std::string shortened(std::string text) {
    constexpr std::size_t most_bytes = 24;
    if (text.size() <= most_bytes) return text;
    std::size_t end = most_bytes - 1;
    while (end > 0 && (text[end] & 0xc0) == 0x80) --end;  // inside a character
    return text.substr(0, end) + "…";
}

std::string draw_legend(const Legend& legend) {
    constexpr double line_height = 24;
    std::string style =
        ".points circle{fill-opacity:.8}.points circle:hover{stroke:currentColor;stroke-width:3}"
        ".key{cursor:default}";
    std::string entries;
    for (std::size_t index = 0; index < legend.keys.size(); ++index) {
        const Key& key = legend.keys[index];
        style += fmt::format(
            "circle.k{0}{{fill:{1}}}svg:has(.key.k{0}:hover) .points circle:not(.k{0}){{fill-opacity:.06}}",
            index, key.colour);
        entries += fmt::format(
            "<g class=\"key k{0}\" transform=\"translate({1} {2})\"><title>{3}</title><circle class=\"k{0}\" "
            "r=\"6\"/>"
            "<text x=\"14\" y=\"5\">{4} ({5})</text></g>\n",
            index, side + 2 * plot_margin + 10, plot_margin + 10 + line_height * static_cast<double>(index),
            escape_markup(key.text), escape_markup(shortened(key.text)), show_count(key.points));
    }
    return fmt::format("<style>{}</style>\n{}", style, entries);
}

std::string draw_points(const Scatter& scatter, const Legend& legend) {
    const std::vector<Point>& points = scatter.projection.points;
    const auto [left, right] = std::ranges::minmax(points, {}, &Point::x);
    const auto [low, high] = std::ranges::minmax(points, {}, &Point::y);
    const double range = std::max(double{right.x} - left.x, double{high.y} - low.y);
    const double zoom = range > 0 ? (side - 20) / range : 0;
    const double radius = std::clamp(160 / std::sqrt(points.size()), 1.2, 6.);

    std::string circles;
    for (const std::uint64_t i : graph::shuffled(points.size(), 0)) {  // so that no group covers the others
        const std::string_view group = scatter.groups.empty() ? std::string_view() : scatter.groups[i];
        circles += fmt::format(
            "<circle class=\"k{}\" cx=\"{:.1f}\" cy=\"{:.1f}\" r=\"{:.1f}\"><title>{}{}{}</title></circle>\n",
            legend.key_of.at(group), plot_margin + side / 2 + zoom * (points[i].x - left.x / 2 - right.x / 2),
            plot_margin + side / 2 - zoom * (points[i].y - low.y / 2 - high.y / 2), radius,
            escape_markup(scatter.names[i]), group.empty() ? "" : ": ", escape_markup(group));
    }
    return fmt::format("<g class=\"points\" fill=\"{}\">\n{}</g>\n", colours[0], circles);
}

std::string draw_axes(const std::vector<double>& shares) {
    const auto name = [&](std::size_t axis) {
        return shares.empty() ? fmt::format("t-SNE {}", axis + 1)
                              : fmt::format("principal component {} ({:.1f}% of the variance)", axis + 1,
                                            100 * shares[axis]);
    };
    return fmt::format(R"svg(<rect x="{0}" y="{0}" width="{1}" height="{1}" fill="none" stroke="#8888"/>
<text x="{2}" y="{3}" text-anchor="middle">{4}</text>
<text transform="rotate(-90)" x="-{2}" y="{5}" text-anchor="middle">{6}</text>
)svg",
                       plot_margin, side, plot_margin + side / 2, plot_margin + side + 20, name(0),
                       plot_margin - 10, name(1));
}

/// `first` is markup that lies under the rest.
std::string drawing(const Scatter& scatter, std::string_view first) {
    const Legend legend(scatter.groups);
    return fmt::format(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 {} {}\" role=\"img\" aria-label=\"{}\" "
        "font-family=\"sans-serif\" font-size=\"14\">\n{}{}{}{}</svg>\n",
        side + 2 * plot_margin + (legend.keys.empty() ? 0 : legend_width), side + 2 * plot_margin,
        escape_markup(scatter.title), first, draw_axes(scatter.projection.shares), draw_legend(legend),
        draw_points(scatter, legend));
}

}  // namespace

std::string scatter_as_svg(const Scatter& scatter) {
    return drawing(scatter, fmt::format("<rect width=\"100%\" height=\"100%\" fill=\"white\"/>\n"
                                        "<text x=\"{}\" y=\"20\" font-weight=\"bold\">{}</text>\n",
                                        plot_margin, escape_markup(scatter.title)));
}

std::string scatter_as_html(const Scatter& scatter) {
    return html_page(scatter.title,
                     fmt::format("<p>Point at a dot for its name{}.</p>\n{}",
                                 scatter.groups.empty() ? "" : ", or at the legend to pick out a label",
                                 drawing(scatter, "")));
}

std::string scatter_as_tsv(const Scatter& scatter) {
    TableText table;
    table.row("name", "x", "y", "label");
    for (std::size_t i = 0; i < scatter.names.size(); ++i) {
        const Point point = scatter.projection.points[i];
        const bool has_group = !scatter.groups.empty() && !scatter.groups[i].empty();
        table.row(scatter.names[i], point.x, point.y, has_group ? scatter.groups[i] : "NA");
    }
    return table.take();
}

}  // namespace chromawalk::io
