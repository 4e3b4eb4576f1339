#include "chromawalk/io/cohort/outlier_figures.hpp"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <string_view>
#include <vector>

#include <fmt/format.h>

#include "chromawalk/io/html/caption.hpp"
#include "chromawalk/io/html/chart.hpp"
#include "chromawalk/io/html/parts.hpp"
#include "chromawalk/io/system/log.hpp"

namespace chromawalk::io {
namespace {

using annotation::Label;

constexpr std::size_t most_outliers_shown = 15;

/// The labels that stand out by some count, the farthest from its median first.
struct Outliers {
    /// Where samples are nearly alike, a high score may be no difference to speak of, so that must also be
    /// `least_gap`.
    Outliers(std::span<const std::uint64_t> counts, double least_gap) {
        constexpr double least_score = 3.5;
        const std::vector<double> values(counts.begin(), counts.end());
        const std::vector<double> scores = cohort::robust_scores(values);
        median = cohort::median_of(values);
        const auto gap_of = [&](Label label) { return std::abs(values[label] - median); };
        for (Label label = 0; label < values.size(); ++label) {
            if (std::abs(scores[label]) > least_score && gap_of(label) >= least_gap) labels.push_back(label);
        }
        std::ranges::stable_sort(labels, {}, [&](Label label) { return -gap_of(label); });
    }

    [[nodiscard]] std::span<const Label> shown() const {
        return std::span(labels).first(std::min(labels.size(), most_outliers_shown));
    }

    double median = 0;
    std::vector<Label> labels;
};

std::string outlier_table(std::string_view caption, const Outliers& outliers, const cohort::Census& census,
                          std::span<const std::string> names) {
    std::vector<std::vector<std::string>> rows{{"label", "k-mers", "private"}};
    for (const Label label : outliers.shown()) {
        rows.push_back({shorten(names[label], 80).text, show_count(census.kmers[label]),
                        show_count(census.private_kmers[label])});
    }
    const std::string note = fmt::format(
        "The median is {}. Far from it: {}{}.", show_count(std::llround(outliers.median), "k-mer"),
        outliers.labels.empty() ? "none" : show_count(outliers.labels.size(), "label"),
        outliers.labels.size() > most_outliers_shown ? ", of which these are the farthest" : "");
    return figure(caption, paragraph(note) + (outliers.labels.empty() ? "" : data_table(rows)));
}

}  // namespace

std::string outlier_figures(const cohort::Census& census, std::span<const std::string> names) {
    const double least_gap = cohort::median_of({census.kmers.begin(), census.kmers.end()}) / 100;
    const Outliers by_size(census.kmers, least_gap);
    const Outliers by_private(census.private_kmers, least_gap);

    const auto point_of = [&](std::size_t label) {
        return Chart::Point{static_cast<double>(census.kmers[label]),
                            static_cast<double>(census.private_kmers[label])};
    };
    const auto [smallest, largest] = std::ranges::minmax(census.kmers);
    Chart chart(
        Axis::linear("k-mers of the label", static_cast<double>(smallest), static_cast<double>(largest), 1),
        Axis::linear("private k-mers", 0, static_cast<double>(std::ranges::max(census.private_kmers)), 1));
    for (const Outliers* outliers : {&by_size, &by_private}) {
        for (const Label label : outliers->labels) chart.add_dot(point_of(label), Chart::Colour::second);
    }
    for (std::size_t label = 0; label < names.size(); ++label) chart.add_dot(point_of(label));
    for (const Outliers* outliers : {&by_size, &by_private}) {
        for (const Label label : outliers->shown())
            chart.add_point(point_of(label), shorten(names[label], 80).text, Chart::Colour::second);
    }
    chart.name(Chart::Colour::second, "outliers");
    return chart.draw(
               "Size and private k-mers",
               "A private k-mer is in no other label. Too few k-mers suggest an incomplete sample; many "
               "private ones, contamination, sequencing errors or a lineage of its own.") +
           outlier_table("Outliers by size", by_size, census, names) +
           outlier_table("Outliers by private k-mers", by_private, census, names);
}

}  // namespace chromawalk::io
