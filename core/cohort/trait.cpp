#include "chromawalk/core/cohort/trait.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

namespace chromawalk::cohort {
namespace {

/// Scales to length 1, and returns the length before.
double normalise(std::vector<double>& values) {
    const double length = std::accumulate(values.begin(), values.end(), 0.0,
                                          [](double sum, double value) { return std::hypot(sum, value); });
    for (double& value : values) value = length > 0 ? value / length : 0;
    return length;
}

/// Makes `values` the unit vector of their residuals. Returns their length, or 0 if it is only rounding.
double orthonormalise(const Trait& trait, std::vector<double>& values) {
    constexpr double least_share = 1e-7;
    // A large offset, as a date has, must not pass for what the intercept explains.
    for (const double first = values.front(); double& value : values) value -= first;
    const double length = normalise(values);
    // Gram-Schmidt needs a second pass where the first cancels most.
    trait.regress_out_covariates(values);
    trait.regress_out_covariates(values);
    const double share = normalise(values);
    return share > least_share ? share * length : 0;
}

template <class T>
void reorder_values(std::span<T> values, std::span<const std::uint32_t> order) {
    const std::vector<T> before(values.begin(), values.end());
    std::ranges::transform(order, values.begin(), [&](std::uint32_t place) { return before[place]; });
}

}  // namespace

Trait Trait::of(std::vector<annotation::Label> samples) {
    std::vector<double> intercept(samples.size(), 1 / std::sqrt(samples.size()));
    return {std::move(samples), std::move(intercept), {}, 0};
}

bool Trait::add_covariate(std::vector<double> values) {
    if (orthonormalise(*this, values) == 0) return false;
    basis.insert(basis.end(), values.begin(), values.end());
    return true;
}

bool Trait::set_phenotype(std::vector<double> values) {
    unit = orthonormalise(*this, values);
    residuals = std::move(values);
    return unit > 0;
}

void Trait::regress_out_covariates(std::span<double> values) const {
    for (std::size_t index = 0; index < covariates(); ++index) {
        const std::span<const double> axis = covariate(index);
        const double along = std::inner_product(axis.begin(), axis.end(), values.begin(), 0.0);
        for (std::size_t sample = 0; sample < size(); ++sample) values[sample] -= along * axis[sample];
    }
}

void Trait::reorder(std::span<const std::uint32_t> order) {
    reorder_values(std::span(samples), order);
    reorder_values(std::span(residuals), order);
    for (std::size_t index = 0; index < covariates(); ++index)
        reorder_values(std::span(basis).subspan(index * size(), size()), order);
}

}  // namespace chromawalk::cohort
