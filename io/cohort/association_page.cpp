#include "chromawalk/io/cohort/association_page.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include <fmt/format.h>

#include "chromawalk/io/html/caption.hpp"
#include "chromawalk/io/html/chart.hpp"
#include "chromawalk/io/html/page.hpp"
#include "chromawalk/io/html/parts.hpp"
#include "chromawalk/io/system/log.hpp"

namespace chromawalk::io {
namespace {

Axis p_value_axis(const char* name, const AssociationSummary& summary) {
    const auto& best = summary.quantiles.front();
    return Axis::linear(name, 0,
                        std::max({best.observed, best.expected, -std::log10(summary.threshold.value_or(1))}));
}

void draw_threshold(const AssociationSummary& summary, double width, Chart& chart) {
    if (!summary.threshold) return;
    const double height = -std::log10(*summary.threshold);
    chart.add_line(std::array<Chart::Point, 2>{{{0, height}, {width, height}}}, Chart::Colour::second);
    chart.name(Chart::Colour::second, fmt::format("adjusted p of 0.05, at p = {:.2g}", *summary.threshold));
}

std::string qq_plot(const AssociationSummary& summary) {
    const double most = summary.quantiles.front().expected;
    Chart chart(Axis::linear("expected −log10 p", 0, most), p_value_axis("observed −log10 p", summary));
    chart.add_line(std::array<Chart::Point, 2>{{{0, 0}, {most, most}}}, Chart::Colour::third);
    chart.name(Chart::Colour::third, "chance alone");
    draw_threshold(summary, most, chart);
    for (const auto& [expected, observed] : summary.quantiles) chart.add_dot({expected, observed});
    return chart.draw(
        "Q-Q plot",
        "A true signal lifts the right end alone. If the whole curve rises, the trait follows "
        "the lineages more closely than the model allows for: trust the adjusted p-values only.");
}

std::string hit_plot(const AssociationSummary& summary) {
    Chart chart(Axis::linear("frequency", 0, 1), p_value_axis("−log10 p", summary));
    chart.name(Chart::Colour::first, "raises the trait");
    chart.name(Chart::Colour::third, "lowers it");
    draw_threshold(summary, 1, chart);
    for (const Hit& hit : summary.hits) {
        const Association& test = hit.association;
        chart.add_point(
            {test.frequency, -std::log10(test.p_value)},
            fmt::format("{}: beta {:.3g}, p {:.2g}", shorten(hit.longest, 24).text, test.beta, test.p_value),
            test.beta > 0 ? Chart::Colour::first : Chart::Colour::third);
    }
    return chart.draw("Best hits", "The two alleles of a variant mirror each other.");
}

std::string hit_table(const AssociationSummary& summary) {
    std::vector<std::vector<std::string>> rows{
        {"longest sequence", "sequences", "k-mers", "frequency", "beta", "p", "adjusted p"}};
    for (const auto& [test, sequences, kmers, longest] : summary.hits) {
        rows.push_back({shorten(longest, 40).text, show_count(sequences), show_count(kmers),
                        fmt::format("{:.3g}", test.frequency), fmt::format("{:.3g}", test.beta),
                        fmt::format("{:.2g}", test.p_value),
                        test.adjusted_p_value ? fmt::format("{:.2g}", *test.adjusted_p_value) : "NA"});
    }
    return figure("The best patterns", data_table(rows));
}

}  // namespace

std::string association_as_html(const AssociationSummary& summary) {
    const bool has_tests = summary.patterns > 0;
    std::string body = key_figures(
        {{"Samples", show_count(summary.samples)},
         {"Patterns tested", show_count(summary.patterns)},
         {"Model", summary.heritability ? "mixed" : "plain"},
         {"Heritability", summary.heritability ? fmt::format("{:.2f}", *summary.heritability) : "–"},
         {"Inflation factor", has_tests ? fmt::format("{:.2f}", summary.inflation) : "–"},
         {"Permutations", show_count(summary.permutations)}});
    for (const std::string& warning : summary.warnings) body += paragraph("Warning: " + warning);
    if (has_tests) body += figure_row(qq_plot(summary) + hit_plot(summary)) + figure_row(hit_table(summary));
    return html_page("Association with " + summary.phenotype, body);
}

}  // namespace chromawalk::io
