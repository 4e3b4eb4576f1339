#include "chromawalk/io/rwr/drawing.hpp"

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include <fmt/format.h>

#include "chromawalk/core/rwr/layout.hpp"
#include "chromawalk/io/html/caption.hpp"
#include "chromawalk/io/html/page.hpp"

namespace chromawalk::io {
namespace {

using rwr::Vector2;

// In pixels. Names are set in a fixed-width font, so that their size is known.
constexpr double letter_width = 6.7;
constexpr double name_height = 14;
constexpr double box_gap = 8;
constexpr double least_width = 920;

/// A circle above its name.
struct Symbol {
    double radius;
    Caption name;

    [[nodiscard]] Vector2 size() const {
        return {std::max(2 * radius, letter_width * name.width) + box_gap,
                2 * radius + name_height + box_gap};
    }
};

/// Of a long name such as sp|P34722|KPC1_CAEEL, the last part says the most.
Caption caption_for(std::string_view name) {
    constexpr unsigned most_letters = 16;
    const std::size_t bar = name.rfind('|');
    if (name.size() > most_letters && bar != std::string_view::npos && name.size() - bar > 4)
        name.remove_prefix(bar + 1);
    return shorten(name, most_letters);
}

std::string opening_tag(std::span<const Vector2> centres, std::span<const Vector2> sizes) {
    Vector2 low = centres.front();
    Vector2 high = low;
    for (std::size_t row = 0; row < centres.size(); ++row) {
        const Vector2 first = centres[row] - sizes[row] / 2.0;
        const Vector2 last = centres[row] + sizes[row] / 2.0;
        low = {std::min(low.real(), first.real()), std::min(low.imag(), first.imag())};
        high = {std::max(high.real(), last.real()), std::max(high.imag(), last.imag())};
    }
    const double width = std::max(high.real() - low.real(), least_width);
    return fmt::format(
        R"(<svg viewBox="{:.0f} {:.0f} {:.0f} {:.0f}" role="img" aria-label="The best nodes and their edges">)",
        (low.real() + high.real() - width) / 2, low.imag(), width, high.imag() - low.imag());
}

}  // namespace

std::string_view css_class_of(const rwr::Member& member) {
    if (member.is_query) return "query";
    return member.is_significant() ? "significant" : "other";
}

std::string draw_family(const graph::Graph& graph, std::span<const rwr::Member> all,
                        std::span<const std::uint32_t> rows) {
    const auto drawn = static_cast<std::uint32_t>(rows.size());
    std::vector<rwr::Member> members(all.begin(), all.end());
    for (std::uint32_t row = 0; row < drawn; ++row) std::swap(members[row], members[rows[row]]);

    std::vector<Symbol> symbols;
    std::vector<Vector2> sizes;
    for (const rwr::Member& member : std::span(members).first(drawn)) {
        symbols.push_back(
            {9 + 11 * std::sqrt(member.max_norm_score), caption_for(graph.names()[member.node])});
        sizes.push_back(symbols.back().size());
    }
    const std::vector<rwr::Link> links = rwr::choose_links(graph, members, drawn);
    std::vector<Vector2> centres = rwr::lay_out(sizes, links);
    std::string svg = opening_tag(centres, sizes);
    for (Vector2& centre : centres) centre -= Vector2(0, name_height / 2);

    for (const auto [first, second, is_edge] : links) {
        svg += fmt::format(R"(<line{} x1="{:.0f}" y1="{:.0f}" x2="{:.0f}" y2="{:.0f}"/>)",
                           is_edge ? "" : R"( class="path")", centres[first].real(), centres[first].imag(),
                           centres[second].real(), centres[second].imag());
    }
    for (std::uint32_t row = 0; row < drawn; ++row) {
        const Symbol& symbol = symbols[row];
        svg += fmt::format(
            R"(<circle class="{0}" cx="{1:.0f}" cy="{2:.0f}" r="{3:.1f}"><title>{4}</title></circle>)"
            R"(<text x="{1:.0f}" y="{2:.0f}" dy="4">{5}</text>)"
            R"(<text class="name" x="{1:.0f}" y="{6:.0f}">{7}</text>)",
            css_class_of(members[row]), centres[row].real(), centres[row].imag(), symbol.radius,
            escape_markup(graph.names()[members[row].node]), rows[row] + 1,
            centres[row].imag() + symbol.radius + name_height - 2, escape_markup(symbol.name.text));
    }
    return svg + "</svg>\n";
}

}  // namespace chromawalk::io
