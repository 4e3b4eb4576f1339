#include "chromawalk/core/cohort/regression.hpp"

#include <algorithm>
#include <array>
#include <cassert>
#include <cmath>
#include <cstdint>
#include <utility>

#include "chromawalk/core/cohort/significance.hpp"

namespace chromawalk::cohort {
namespace {

/// The dot products of a pattern with some vectors, whose prefix sums are columns of a matrix. They start at
/// `first`, in rows of `width` values.
void alternating_sums(const double* first, std::size_t width, Flips flips, std::span<double> columns) {
    std::ranges::fill(columns, 0);
    for (std::size_t at = 0; at < flips.size(); at += 2) {
        // Row 0 is zeros.
        const double* added = first + width * flips[at];
        const double* taken = first + width * (at + 1 < flips.size() ? flips[at + 1] : 0);
        for (std::size_t column = 0; column < columns.size(); ++column)
            columns[column] += added[column] - taken[column];
    }
}

}  // namespace

Regression::Regression(const Trait& trait, Spectrum spectrum)
    : trait_(trait),
      spectrum_(std::move(spectrum)),
      weights_(spectrum_.values.size()),
      basis_sums_(trait.basis) {
    for (std::size_t point = 0; point < grid_points; ++point) {
        const double ratio = ratio_at(static_cast<double>(point));
        for (std::size_t component = 0; component < weights_.size(); ++component) {
            weights_[component][point] = 1 / (1 + ratio * spectrum_.values[component]);
            log_determinants_[point] += std::log1p(ratio * spectrum_.values[component]);
        }
    }
    for (std::size_t first = 0; first < basis_sums_.size(); first += trait.size()) {
        for (double sum = 0; double& value : std::span(basis_sums_).subspan(first, trait.size()))
            sum += std::exchange(value, sum);
    }
    observed_ = sum_traits(trait.residuals);
}

std::optional<double> Regression::heritability() const {
    if (weights_.empty()) return std::nullopt;
    OnGrid deviances{};  // with the degree of freedom that no pattern takes
    for (std::size_t point = 0; point < grid_points; ++point)
        deviances[point] = observed_.deviances[point] + 2 * std::log(observed_.lengths[point]);
    const double ratio = ratio_at(place_of_minimum(deviances));
    return ratio / (1 + ratio);
}

double Regression::ordinary_variance(Flips flips) const {
    // Without the constant, an even number of flips gives the negated complement, which varies alike.
    double variance = 0;
    for (const std::uint32_t flip : flips) variance = flip - variance;
    for (std::size_t first = 0; first < basis_sums_.size(); first += trait_.size()) {
        double along = 0;
        alternating_sums(&basis_sums_[first], 1, flips, {&along, 1});
        variance -= along * along;
    }
    return variance;
}

std::optional<OnGrid> Regression::variances(Flips flips) const {
    constexpr double least_variance = 1e-6;  // one sample that differs gives about 1
    const double ordinary = ordinary_variance(flips);
    if (ordinary < least_variance) return std::nullopt;
    if (weights_.empty()) return OnGrid{ordinary};

    OnGrid totals{};
    std::array<double, 1024> block;
    for (std::size_t first = 0; first < weights_.size(); first += block.size()) {
        const auto components = std::span(block).first(std::min(block.size(), weights_.size() - first));
        alternating_sums(&spectrum_.sums[0][first], weights_.size(), flips, components);
        for (const OnGrid* weights = &weights_[first]; const double component : components) {
            const double square = component * component;
            for (std::size_t point = 0; point < grid_points; ++point)
                totals[point] += square * (*weights)[point];
            ++weights;
        }
    }
    return totals;
}

Regression::Optimum Regression::optimise(const OnGrid& covariances, const OnGrid& variances,
                                         OnGrid deviances) const {
    OnGrid scores{};  // t / sqrt(degrees of freedom), which unlike r² is smooth at both ends
    for (std::size_t point = 0; point < ratios(); ++point) {
        assert(variances[point] > 0);
        const double r = covariances[point] / std::sqrt(variances[point]);
        const double unexplained = std::max(1 - r * r, Statistic::least_unexplained);
        scores[point] = r / std::sqrt(unexplained);
        deviances[point] += trait_.degrees_of_freedom() * std::log(unexplained) + std::log(variances[point]);
    }
    const double place = ratios() > 1 ? place_of_minimum(deviances) : 0;
    const double square = std::pow(interpolate(scores, place), 2);
    return {place, square / (1 + square)};
}

Regression::Fit Regression::fit(Flips flips, const OnGrid& variances) const {
    OnGrid covariances{};
    alternating_sums(observed_.sums.data(), ratios(), flips, std::span(covariances).first(ratios()));
    OnGrid deviances{};
    std::ranges::copy(observed_.deviances, deviances.begin());
    OnGrid betas{};
    for (std::size_t point = 0; point < ratios(); ++point)
        betas[point] = covariances[point] / variances[point] * observed_.lengths[point] * trait_.unit;
    const Optimum best = optimise(covariances, variances, deviances);
    return {interpolate(betas, best.place), best.r_squared};
}

Regression::TraitSums Regression::sum_ordinary(std::span<const double> traits) const {
    const std::size_t size = trait_.size();
    const std::size_t count = traits.size() / size;
    TraitSums summed{std::vector<double>(size * count), std::vector<double>(count), {}};
    for (std::size_t index = 0; index < count; ++index) {
        std::vector<double> residuals(traits.data() + index * size, traits.data() + (index + 1) * size);
        trait_.regress_out_covariates(residuals);
        double sum = 0;
        for (std::size_t sample = 0; sample < size; sum += residuals[sample++]) {
            summed.sums[sample * count + index] = sum;
            summed.lengths[index] += residuals[sample] * residuals[sample];
        }
    }
    return summed;
}

// Up to a constant, y is the sum over a of (y[a - 1] - y[a]) [i < a], as a pattern is of its flips.
Regression::TraitSums Regression::sum_mixed(std::span<const double> traits) const {
    const std::size_t size = trait_.size();
    const std::size_t count = traits.size() / size;
    std::vector<double> steps(size * count);
    for (std::size_t at = 0; at < traits.size(); ++at) {
        if (at % size > 0) steps[at % size * count + at / size] = traits[at - 1] - traits[at];
    }
    const std::vector<double> components = spectrum_.to_components(steps, count);

    const std::size_t columns = grid_points * count;
    std::vector<double> scaled(size * columns);
    std::vector<double> squares(columns);
    for (std::size_t component = 0; component < size; ++component) {
        for (std::size_t column = 0; column < columns; ++column) {
            const double value = components[component * count + column % count];
            scaled[component * columns + column] = value * weights_[component][column / count];
            squares[column] += value * scaled[component * columns + column];
        }
    }
    return {spectrum_.to_sums(scaled, columns), std::move(squares), {}};
}

Regression::TraitSums Regression::sum_traits(std::span<const double> traits) const {
    constexpr double least_square = 1e-20;  // of a permuted trait that the covariates determine
    TraitSums summed = weights_.empty() ? sum_ordinary(traits) : sum_mixed(traits);
    const std::size_t columns = summed.lengths.size();
    summed.deviances.resize(columns);
    for (std::size_t column = 0; column < columns; ++column) {
        const double square = std::max(summed.lengths[column], least_square);
        summed.lengths[column] = std::sqrt(square);
        summed.deviances[column] =
            trait_.degrees_of_freedom() * std::log(square) + log_determinants_[column * ratios() / columns];
    }
    for (std::size_t first = 0; first < summed.sums.size(); first += columns) {
        for (std::size_t column = 0; column < columns; ++column)
            summed.sums[first + column] /= summed.lengths[column];
    }
    return summed;
}

}  // namespace chromawalk::cohort
