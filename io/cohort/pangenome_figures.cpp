#include "chromawalk/io/cohort/pangenome_figures.hpp"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numeric>
#include <vector>

#include <fmt/format.h>

#include "chromawalk/core/range.hpp"
#include "chromawalk/io/html/chart.hpp"
#include "chromawalk/io/system/log.hpp"

namespace chromawalk::io {
namespace {

/// The numbers of labels that make a k-mer one of the core, the shell and the cloud.
std::array<Range, 3> partitions_of(const cohort::Census& census) {
    const std::uint64_t labels = census.kmers.size();
    const std::uint64_t shell = divide_up(15 * labels, 100);
    const std::uint64_t core = divide_up(95 * labels, 100);
    return {{{core, labels + 1}, {shell, core}, {1, shell}}};
}

std::uint64_t kmers_within(const cohort::Census& census, Range counts) {
    return std::accumulate(census.spectrum.data() + counts.begin, census.spectrum.data() + counts.end,
                           std::uint64_t{0});
}

}  // namespace

std::array<std::uint64_t, 3> partition_sizes(const cohort::Census& census) {
    const auto [core, shell, cloud] = partitions_of(census);
    return {kmers_within(census, core), kmers_within(census, shell), kmers_within(census, cloud)};
}

std::string spectrum_figure(const cohort::Census& census) {
    struct Bar {
        Range counts;
        std::uint64_t kmers;
        Chart::Colour colour;
    };
    constexpr std::uint64_t most_bars = 100;
    constexpr std::array colours{Chart::Colour::first, Chart::Colour::second, Chart::Colour::third};
    const std::uint64_t width = divide_up(census.kmers.size(), most_bars);
    std::vector<Bar> bars;
    for (std::size_t part = 0; const Range counts : partitions_of(census)) {
        const std::uint64_t bins = std::max(counts.size() / width, std::min<std::uint64_t>(counts.size(), 1));
        for (std::uint64_t bin = 0; bin < bins; ++bin)
            bars.push_back(
                {counts.part(bin, bins), kmers_within(census, counts.part(bin, bins)), colours.at(part)});
        ++part;
    }

    const std::uint64_t highest = std::ranges::max(bars, {}, &Bar::kmers).kmers;
    Chart chart(Axis::linear("labels that have the k-mer", 0, static_cast<double>(census.kmers.size()), 1),
                Axis::logarithmic("k-mers, logarithmic", static_cast<double>(highest)));
    for (const auto& [counts, kmers, colour] : bars) {
        if (kmers == 0) continue;
        const std::string from = counts.size() > 1 ? show_count(counts.begin) + " to " : "";
        chart.add_bar(
            static_cast<double>(counts.begin - 1),
            {static_cast<double>(counts.end - 1), static_cast<double>(kmers)},
            fmt::format("{}{}: {}", from, show_count(counts.end - 1, "label"), show_count(kmers, "k-mer")),
            colour);
    }
    chart.name(colours[2], "cloud: under 15% of the labels");
    chart.name(colours[1], "shell");
    chart.name(colours[0], "core: at least 95%");
    return chart.draw("Frequency spectrum");
}

std::string growth_figure(const cohort::Census& census) {
    constexpr double steps = 60;
    const auto labels = static_cast<annotation::Label>(census.kmers.size());
    std::vector<Chart::Point> pan;
    std::vector<Chart::Point> core;
    for (annotation::Label drawn = 0; drawn < labels;) {
        // The curves bend most at their start.
        const double share = std::pow(static_cast<double>(pan.size()) / steps, 2);
        drawn = std::clamp(static_cast<annotation::Label>(share * labels), drawn + 1, labels);
        const cohort::Census::Expected expected = census.expect(drawn);
        pan.push_back({static_cast<double>(drawn), expected.pan});
        core.push_back({static_cast<double>(drawn), expected.core});
    }
    Chart chart(Axis::linear("labels", 0, labels, 1), Axis::linear("k-mers", 0, pan.back().y, 1));
    chart.add_line(pan, Chart::Colour::second);
    chart.add_line(core, Chart::Colour::first);
    chart.add_dot(pan.back(), Chart::Colour::second);
    chart.add_dot(core.back(), Chart::Colour::first);
    chart.name(Chart::Colour::second, "in any of them");
    chart.name(Chart::Colour::first, "in all of them");
    const auto last_gain =
        static_cast<std::uint64_t>(std::llround(static_cast<double>(census.spectrum[1]) / labels));
    return chart.draw("Growth of the pangenome",
                      fmt::format("The mean over all orders of the labels. The last adds {}.",
                                  show_count(last_gain, "k-mer")));
}

}  // namespace chromawalk::io
