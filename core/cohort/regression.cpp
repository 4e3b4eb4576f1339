#include "chromawalk/core/cohort/regression.hpp"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numeric>
#include <utility>

namespace chromawalk::cohort {
namespace {

void make_prefix_sums(std::span<double> values) {
    for (double sum = 0; double& value : values) sum += std::exchange(value, sum);
}

}  // namespace

Regression::Regression(const Trait& trait, PrecisionSums precision)
    : trait_(trait),
      precision_(std::move(precision)),
      basis_sums_(trait.basis),
      trait_sums_(trait.residuals),
      trait_length_(weigh(trait_sums_).front()) {
    for (std::size_t first = 0; first < basis_sums_.size(); first += trait.size())
        make_prefix_sums(std::span(basis_sums_).subspan(first, trait.size()));
}

double Regression::variance(Flips flips) const {
    constexpr double least_variance = 1e-6;  // one sample that differs gives about 1
    // Without the constant, an even number of flips gives the negated complement, which varies alike.
    double ordinary = 0;
    for (std::size_t at = 0; at < flips.size(); ++at) ordinary = flips[at] - ordinary;
    for (std::size_t first = 0; first < basis_sums_.size(); first += trait_.size()) {
        const double along = alternating_sum(std::span(basis_sums_).subspan(first), flips);
        ordinary -= along * along;
    }
    if (ordinary < least_variance) return 0;
    if (precision_.size() == 0) return ordinary;

    double total = 0;
    for (std::size_t at = 0; at < flips.size(); ++at) {
        const std::span<const double> row = precision_[flips[at]];
        total += row[flips[at]] + (at % 2 == 0 ? 2 : -2) * alternating_sum(row, flips.first(at));
    }
    return total > 0 ? total : 0;
}

Regression::Fit Regression::fit(Flips flips, double variance) const {
    const double covariance = alternating_sum(std::span(trait_sums_), flips);
    return {covariance / variance * trait_length_ * trait_.unit, covariance * covariance / variance};
}

// Up to a constant, y is the sum over b of (y[b - 1] - y[b]) [i < b], as a pattern is of its flips.
std::vector<double> Regression::weigh(std::span<double> traits) const {
    constexpr double least_square = 1e-13;
    const std::size_t size = trait_.size();
    std::vector<double> steps(traits.size());
    for (std::size_t first = 0; first < traits.size(); first += size) {
        for (std::size_t at = first + 1; at < first + size; ++at) steps[at] = traits[at - 1] - traits[at];
        if (precision_.size() > 0) continue;
        trait_.regress_out_covariates(traits.subspan(first, size));
        make_prefix_sums(traits.subspan(first, size));
    }
    if (precision_.size() > 0) std::ranges::copy(multiply(precision_, steps), traits.begin());

    std::vector<double> lengths(traits.size() / size);
    for (std::size_t index = 0; index < lengths.size(); ++index) {
        const std::span<double> sums = traits.subspan(index * size, size);
        const double square = std::inner_product(sums.begin(), sums.end(), &steps[index * size], 0.0);
        lengths[index] = square > least_square ? std::sqrt(square) : 0;
        for (double& sum : sums) sum = lengths[index] > 0 ? sum / lengths[index] : 0;
    }
    return lengths;
}

}  // namespace chromawalk::cohort
