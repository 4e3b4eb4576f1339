#include "chromawalk/io/cohort/dendrogram.hpp"

#include <cstdint>
#include <vector>

#include <fmt/format.h>

#include "chromawalk/io/html/axis.hpp"
#include "chromawalk/io/html/caption.hpp"
#include "chromawalk/io/html/chart.hpp"
#include "chromawalk/io/html/page.hpp"

namespace chromawalk::io {
namespace {

/// From top to bottom.
std::vector<std::uint32_t> leaf_order(const cohort::Tree& tree) {
    std::vector<std::vector<std::uint32_t>> below(tree.size() + 1);
    for (std::uint32_t leaf = 0; leaf < below.size(); ++leaf) below[leaf] = {leaf};
    for (const auto& [kept, absorbed, distance] : tree)
        below[kept].insert(below[kept].end(), below[absorbed].begin(), below[absorbed].end());
    return below.front();
}

}  // namespace

std::string dendrogram(const cohort::Tree& tree, std::span<const Leaf> leaves,
                       const std::string& distance_name) {
    constexpr double root_side = 20;
    constexpr double leaf_side = 540;
    constexpr double line_height = 15;
    constexpr unsigned name_width = 34;
    const double bottom = line_height * static_cast<double>(leaves.size() + 1);
    const Axis axis = Axis::linear(distance_name, 0, tree.back().distance, 1);
    const auto x_of = [&](double distance) {
        return leaf_side - (leaf_side - root_side) * axis.place(distance);
    };

    std::string svg;
    for (const Axis::Tick& tick : axis.ticks()) {
        svg += fmt::format(R"(<line x1="{0:.1f}" x2="{0:.1f}" y1="5" y2="{1}"/>)"
                           R"(<text x="{0:.1f}" y="{1}" dy="16" text-anchor="middle">{2}</text>)",
                           x_of(tick.value), bottom, tick.label);
    }
    svg += fmt::format(R"(<text x="{}" y="{}" dy="36" text-anchor="middle">{}</text>)",
                       (root_side + leaf_side) / 2, bottom, escape_markup(axis.name()));

    std::vector<Chart::Point> ends(leaves.size());  // of each cluster's branch
    for (double y = 0; const std::uint32_t leaf : leaf_order(tree)) {
        ends[leaf] = {leaf_side, y += line_height};
        svg += fmt::format(
            "\n"
            R"(<text x="{}" y="{}" dx="6" dy="4"><title>{}</title>{} <tspan opacity=".6">{}</tspan></text>)",
            leaf_side, y, escape_markup(leaves[leaf].name),
            escape_markup(shorten(leaves[leaf].name, name_width).text), escape_markup(leaves[leaf].remark));
    }
    std::string path;
    for (const auto& [kept, absorbed, distance] : tree) {
        path += fmt::format("M{:.1f} {:.1f}H{:.1f}V{:.1f}H{:.1f}", ends[kept].x, ends[kept].y, x_of(distance),
                            ends[absorbed].y, ends[absorbed].x);
        ends[kept] = {x_of(distance), (ends[kept].y + ends[absorbed].y) / 2};
    }
    return fmt::format(R"(<svg viewBox="0 0 940 {}" role="img" aria-label="Tree">{})"
                       "\n"
                       R"svg(<path d="{}" style="fill:none;stroke-width:1.5;stroke:var(--mark)"/></svg>)svg"
                       "\n",
                       bottom + 44, svg, path);
}

}  // namespace chromawalk::io
