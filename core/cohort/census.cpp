#include "chromawalk/core/cohort/census.hpp"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numeric>

namespace chromawalk::cohort {

Census::Expected Census::expect(annotation::Label drawn) const {
    const std::size_t labels = kmers.size();
    Expected expected{0, 0};
    double missed = 1;  // the chance that none of `count` given labels is drawn
    for (std::size_t count = 0; count <= labels; ++count) {
        expected.pan += static_cast<double>(spectrum[count]) * (1 - missed);
        expected.core += static_cast<double>(spectrum[labels - count]) * missed;
        const std::size_t left = labels - count;
        missed *= left > drawn ? static_cast<double>(left - drawn) / static_cast<double>(left) : 0;
    }
    return expected;
}

void CensusCounter::add_row(std::span<const annotation::Label> changes, annotation::MutableLabelSet& labels,
                            std::uint64_t kmers) {
    for (const annotation::Label label : changes) {
        has_row_[label] ^= 1;
        census_.kmers[label] += has_row_[label] != 0 ? -passed_ : passed_;
    }
    passed_ += kmers;
    census_.spectrum[labels.size()] += kmers;
    if (labels.size() == 1) census_.private_kmers[labels.view().front()] += kmers;
}

void CensusCounter::add_to(Census& total) const {
    for (std::size_t label = 0; label < has_row_.size(); ++label) {
        total.spectrum[label + 1] += census_.spectrum[label + 1];
        total.kmers[label] += census_.kmers[label] + has_row_[label] * passed_;
        total.private_kmers[label] += census_.private_kmers[label];
    }
}

double median_of(std::vector<double> values) {
    std::ranges::sort(values);
    return values.empty() ? 0 : std::midpoint(values[(values.size() - 1) / 2], values[values.size() / 2]);
}

std::vector<double> robust_scores(std::span<const double> values) {
    std::vector<double> scores(values.begin(), values.end());
    const double median = median_of(scores);
    std::vector<double> distances(scores.size());
    std::ranges::transform(scores, distances.begin(), [&](double value) { return std::abs(value - median); });
    // Each factor makes a standard deviation of normal values. The mean serves where most values are equal.
    double deviation = 1.4826 * median_of(distances);
    if (deviation == 0) {
        deviation = 1.2533 * std::accumulate(distances.begin(), distances.end(), 0.0) /
                    static_cast<double>(distances.size());
    }
    for (double& score : scores) score = deviation > 0 ? (score - median) / deviation : 0;
    return scores;
}

}  // namespace chromawalk::cohort
