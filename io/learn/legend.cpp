#include "chromawalk/io/learn/legend.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <numeric>
#include <set>
#include <tuple>
#include <utility>

#include <fmt/format.h>

#include "chromawalk/core/hash.hpp"
#include "chromawalk/io/system/log.hpp"

namespace chromawalk::io {
namespace {

/// The first seven are Okabe and Ito's. Each further one was the farthest from those before it, in CAM02-UCS
/// under the worst of normal, protan, deutan and tritan vision; those are drawn as triangles.
constexpr std::size_t round_colours = 7;
constexpr std::array label_colours{"#0072b2", "#e69f00", "#009e73", "#d55e00", "#56b4e9", "#cc79a7",
                                   "#f0e442", "#691e0f", "#3c3c5a", "#784b4b", "#96c387", "#a53c0f",
                                   "#5a0096", "#9678ff", "#695a78", "#87e1ff"};

/// In even steps of lightness. Most nodes of most graphs have a degree within these.
constexpr std::array degree_colours{"#fbe12a", "#b5dc52", "#6fc777", "#46a78f",
                                    "#258494", "#2f5f96", "#40397f", "#2d1650"};

constexpr std::string_view other_colour = "#a8a8a8";
constexpr std::string_view no_colour = "#dcdcdc";

/// Each name ranks the colours by a hash, and the keenest claims are met first. A name thus keeps its colour
/// when others come or go, unless they compete for it.
std::vector<LegendKey> keys_for(const graph::Names& names, std::span<const std::uint32_t> labels) {
    const std::size_t colours = labels.size() <= round_colours ? round_colours : label_colours.size();
    std::set<std::tuple<std::uint64_t, std::size_t, std::size_t>> claims;
    for (std::size_t key = 0; key < labels.size(); ++key) {
        for (std::size_t colour = 0; colour < colours; ++colour)
            claims.emplace(mix(hash_text(names[labels[key]]), colour), key, colour);
    }
    std::vector<LegendKey> keys(labels.size());
    std::vector<bool> is_taken(colours);
    for (const auto& [hash, key, colour] : claims) {
        if (is_taken[colour] || !keys[key].colour.empty()) continue;
        is_taken[colour] = true;
        keys[key] = {std::string(names[labels[key]]), label_colours[colour], colour >= round_colours};
    }
    return keys;
}

/// Those among the `commonest` keep their `usual` keys. The others take the first colours that are left.
std::vector<LegendKey> keys_for_chosen(const graph::Names& names, std::span<const std::uint32_t> chosen,
                                       std::span<const std::uint32_t> commonest,
                                       std::span<const LegendKey> usual) {
    std::vector<LegendKey> keys(chosen.size());
    for (std::size_t key = 0; key < keys.size(); ++key) {
        const auto found = std::ranges::find(commonest, chosen[key]);
        if (found != commonest.end()) keys[key] = usual[found - commonest.begin()];
    }
    std::size_t colour = 0;
    for (std::size_t key = 0; key < keys.size(); ++key) {
        if (!keys[key].colour.empty()) continue;
        while (std::ranges::count(keys, std::string_view(label_colours[colour]), &LegendKey::colour) > 0)
            ++colour;
        keys[key] = {std::string(names[chosen[key]]), label_colours[colour], colour >= round_colours};
    }
    return keys;
}

/// Counts the points of each key, and drops the keys without any.
Legend tidied(Legend legend) {
    for (const std::size_t key : legend.key_of_point) ++legend.keys[key].points;
    std::vector<std::size_t> new_numbers;
    std::size_t kept = 0;
    for (const LegendKey& key : legend.keys) new_numbers.push_back(key.points > 0 ? kept++ : 0);
    for (std::size_t& key : legend.key_of_point) key = new_numbers[key];
    std::erase_if(legend.keys, [](const LegendKey& key) { return key.points == 0; });
    return legend;
}

}  // namespace

Legend legend_of_labels(const LabelSizes& all, std::span<const PointLabels> points,
                        std::span<const std::uint32_t> chosen) {
    std::vector<std::uint32_t> ranked(all.names.size());
    std::iota(ranked.begin(), ranked.end(), 0);
    std::ranges::sort(ranked, {},
                      [&](std::uint32_t label) { return std::pair(~all.sizes[label], all.names[label]); });
    ranked.resize(std::min(ranked.size(), label_colours.size()));
    Legend legend{keys_for(all.names, ranked), {}};
    if (!chosen.empty()) {
        chosen = chosen.first(std::min(chosen.size(), label_colours.size()));
        legend.keys = keys_for_chosen(all.names, chosen, ranked, legend.keys);
        ranked.assign(chosen.begin(), chosen.end());
    }
    std::vector<std::size_t> rank_of(all.names.size(), ranked.size());
    for (std::size_t rank = 0; rank < ranked.size(); ++rank) rank_of[ranked[rank]] = rank;

    const std::size_t other = legend.keys.size();
    std::set<std::uint32_t> other_labels;
    for (const PointLabels& labels : points) {
        std::size_t key = labels.empty() ? other + 1 : other;
        for (const std::uint32_t label : labels) key = std::min(key, rank_of[label]);
        if (key == other) other_labels.insert(labels.begin(), labels.end());
        legend.key_of_point.push_back(key);
    }
    legend.keys.push_back(
        {.text = show_count(other_labels.size(), "other label"), .colour = other_colour, .is_grey = true});
    legend.keys.push_back({.text = "no label", .colour = no_colour, .is_grey = true});
    return tidied(std::move(legend));
}

Legend legend_of_degrees(std::span<const std::optional<std::uint64_t>> degrees) {
    constexpr std::size_t last = degree_colours.size() - 1;
    Legend legend;
    for (std::size_t key = 0; key <= last; ++key) {
        const std::uint64_t most = (2U << key) - 1;
        const std::string upto = key == last ? " or more" : "–" + show_count(most);
        legend.keys.push_back(
            {fmt::format("degree {}{}", key == 0 ? 0 : 1U << key, upto), degree_colours[key]});
    }
    legend.keys.push_back({.text = "not in the graph", .colour = no_colour, .is_grey = true});
    for (const std::optional<std::uint64_t> degree : degrees)
        legend.key_of_point.push_back(degree ? std::min<std::size_t>(std::bit_width(*degree / 2), last)
                                             : last + 1);
    return tidied(std::move(legend));
}

}  // namespace chromawalk::io
