#include "chromawalk/io/learn/scatter.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "chromawalk/core/graph/spanning.hpp"
#include "chromawalk/io/html/caption.hpp"
#include "chromawalk/io/html/page.hpp"
#include "chromawalk/io/system/log.hpp"
#include "chromawalk/io/table/table_output.hpp"

namespace chromawalk::io {
namespace {

using learn::Point;

constexpr double side = 680;  // of the square that holds the points
constexpr double plot_margin = 30;
constexpr double legend_width = 260;

constexpr std::string_view plain_colour = "#0072b2";

/// A triangle has the area of the circle. `content` is markup.
std::string mark(const Legend& legend, std::size_t key, double x, double y, double radius,
                 std::string_view content) {
    if (key >= legend.keys.size() || !legend.keys[key].is_triangle) {
        return fmt::format(R"(<circle class="k{}" cx="{:.1f}" cy="{:.1f}" r="{:.1f}">{}</circle>)", key, x, y,
                           radius, content);
    }
    return fmt::format(R"(<path class="k{}" d="M{:.1f} {:.1f}l{:.1f} {:.1f}h{:.1f}z">{}</path>)", key, x,
                       y - 1.4 * radius, 1.35 * radius, 2.33 * radius, -2.7 * radius, content);
}

std::string draw_legend(const Legend& legend) {
    constexpr double line_height = 24;
    constexpr unsigned most_letters = 24;
    std::string style =
        ".points>*{fill-opacity:.85}.points>:hover{stroke:black;stroke-width:3}.key{cursor:default}";
    std::string entries;
    for (std::size_t index = 0; index < legend.keys.size(); ++index) {
        const LegendKey& key = legend.keys[index];
        style += fmt::format(
            "circle.k{0},path.k{0}{{fill:{1}}}svg:has(.key.k{0}:hover) "
            ".points>:not(.k{0}){{fill-opacity:.06}}",
            index, key.colour);
        entries += fmt::format(
            "<g class=\"key k{}\" transform=\"translate({} {})\"><title>{}</title>{}"
            "<text x=\"14\" y=\"5\">{} ({})</text></g>\n",
            index, side + 2 * plot_margin + 10, plot_margin + 10 + line_height * static_cast<double>(index),
            escape_markup(key.text), mark(legend, index, 0, 0, 6, ""),
            escape_markup(shorten(key.text, most_letters).text), show_count(key.points));
    }
    return fmt::format("<style>{}</style>\n{}", style, entries);
}

std::string draw_points(const Scatter& scatter) {
    const std::vector<Point>& points = scatter.projection.points;
    const auto [left, right] = std::ranges::minmax(points, {}, &Point::x);
    const auto [low, high] = std::ranges::minmax(points, {}, &Point::y);
    const double range = std::max(double{right.x} - left.x, double{high.y} - low.y);
    const double zoom = range > 0 ? (side - 20) / range : 0;
    const double radius = std::clamp(160 / std::sqrt(points.size()), 1.2, 6.);

    // Shuffled, so that no colour covers the others; the greys lie beneath.
    const Legend& legend = scatter.legend;
    std::vector<std::uint64_t> order = graph::shuffled(points.size(), 0);
    const auto key_of = [&](std::uint64_t i) { return legend.keys.empty() ? 0 : legend.key_of_point[i]; };
    if (!legend.keys.empty())
        std::stable_partition(order.begin(), order.end(),
                              [&](std::uint64_t i) { return legend.keys[key_of(i)].is_grey; });

    std::string marks;
    for (const std::uint64_t i : order) {
        const std::string_view label = scatter.labels.empty() ? std::string_view() : scatter.labels[i];
        marks +=
            mark(legend, key_of(i), plot_margin + side / 2 + zoom * (points[i].x - left.x / 2 - right.x / 2),
                 plot_margin + side / 2 - zoom * (points[i].y - low.y / 2 - high.y / 2), radius,
                 fmt::format("<title>{}{}{}</title>", escape_markup(scatter.names[i]),
                             label.empty() ? "" : ": ", escape_markup(label)));
        marks += '\n';
    }
    return fmt::format("<g class=\"points\" fill=\"{}\">\n{}</g>\n", plain_colour, marks);
}

std::string draw_axes(const std::vector<double>& shares) {
    const auto name = [&](std::size_t axis) {
        return shares.empty() ? fmt::format("t-SNE {}", axis + 1)
                              : fmt::format("principal component {} ({:.1f}% of the variance)", axis + 1,
                                            100 * shares[axis]);
    };
    return fmt::format(R"svg(<rect x="{0}" y="{0}" width="{1}" height="{1}" fill="white" stroke="#8888"/>
<text x="{2}" y="{3}" text-anchor="middle">{4}</text>
<text transform="rotate(-90)" x="-{2}" y="{5}" text-anchor="middle">{6}</text>
)svg",
                       plot_margin, side, plot_margin + side / 2, plot_margin + side + 20, name(0),
                       plot_margin - 10, name(1));
}

/// `first` is markup that lies under the rest.
std::string drawing(const Scatter& scatter, std::string_view first) {
    const Legend& legend = scatter.legend;
    return fmt::format(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 {} {}\" role=\"img\" aria-label=\"{}\" "
        "font-family=\"sans-serif\" font-size=\"14\">\n{}{}{}{}</svg>\n",
        side + 2 * plot_margin + (legend.keys.empty() ? 0 : legend_width), side + 2 * plot_margin,
        escape_markup(scatter.title), first, draw_axes(scatter.projection.shares), draw_legend(legend),
        draw_points(scatter));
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
                                 scatter.legend.keys.empty() ? "" : ", or at the legend to pick out a colour",
                                 drawing(scatter, "")));
}

std::string scatter_as_tsv(const Scatter& scatter) {
    TableText table;
    for (const char* heading : {"name", "x", "y", "label"}) table << heading;
    if (scatter.names_keys) table << "legend";
    table.row();
    for (std::size_t i = 0; i < scatter.names.size(); ++i) {
        const Point point = scatter.projection.points[i];
        const bool has_label = !scatter.labels.empty() && !scatter.labels[i].empty();
        table << scatter.names[i] << point.x << point.y << (has_label ? scatter.labels[i] : "NA");
        if (scatter.names_keys) table << scatter.legend.keys[scatter.legend.key_of_point[i]].text;
        table.row();
    }
    return table.take();
}

}  // namespace chromawalk::io
