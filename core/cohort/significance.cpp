#include "chromawalk/core/cohort/significance.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstddef>
#include <functional>
#include <numeric>
#include <utility>

#include <unsupported/Eigen/SpecialFunctions>

namespace chromawalk::cohort {
namespace {

constexpr double least_f = 0x1p-64;
constexpr unsigned dropped_bits = 52 + 7 - Statistic::bits;

Statistic middle_of_bin(std::uint64_t bin) {
    return {(2 * bin + 1) << (Statistic::bits - StatisticHistogram::bin_bits - 1)};
}

}  // namespace

Statistic Statistic::of(double r_squared, double degrees_of_freedom) {
    const double explained = std::min(r_squared, 1 - least_unexplained);
    const double f = std::max(degrees_of_freedom * explained / (1 - explained), least_f);
    return {(std::bit_cast<std::uint64_t>(f) - std::bit_cast<std::uint64_t>(least_f)) >> dropped_bits};
}

double Statistic::f() const {
    return std::bit_cast<double>((code << dropped_bits) + std::bit_cast<std::uint64_t>(least_f));
}

double Statistic::p_value(double degrees_of_freedom) const {
    const double unexplained = degrees_of_freedom / (degrees_of_freedom + f());
    return std::clamp(Eigen::numext::betainc(degrees_of_freedom / 2, 0.5, unexplained), 1e-300, 1.0);
}

std::uint64_t StatisticHistogram::total() const {
    return std::accumulate(counts_.begin(), counts_.end(), std::uint64_t{0});
}

double StatisticHistogram::inflation(double degrees_of_freedom) const {
    std::size_t bin = 0;
    for (std::uint64_t left = (total() + 1) / 2; left > counts_[bin]; ++bin) left -= counts_[bin];
    const double ratio =
        Eigen::numext::ndtri(middle_of_bin(bin).p_value(degrees_of_freedom) / 2) / Eigen::numext::ndtri(0.25);
    return ratio * ratio;
}

std::vector<StatisticHistogram::Quantile> StatisticHistogram::quantiles(double degrees_of_freedom) const {
    const auto tests = static_cast<double>(total());
    std::vector<Quantile> points;
    std::uint64_t better = 0;
    for (std::size_t bin = counts_.size(); bin-- > 0; better += counts_[bin]) {
        if (counts_[bin] == 0) continue;
        const double observed = -std::log10(middle_of_bin(bin).p_value(degrees_of_freedom));
        for (std::uint64_t place = better + 1; place <= better + counts_[bin]; place += 1 + place / 32)
            points.push_back({std::log10((tests + 1) / static_cast<double>(place)), observed});
    }
    return points;
}

FamilyWise::FamilyWise(std::vector<float> maxima, double degrees_of_freedom)
    : maxima_(std::move(maxima)), degrees_of_freedom_(degrees_of_freedom) {
    std::ranges::sort(maxima_, std::greater());
}

std::optional<double> FamilyWise::adjusted(Statistic statistic) const {
    // A binary trait gives many ties, which count, and which rounding to floats must not break.
    constexpr double tolerance = 1e-4;
    if (maxima_.empty()) return std::nullopt;
    const double least = statistic.f() / (statistic.f() + degrees_of_freedom_) * (1 - tolerance);
    const auto reached =
        std::ranges::partition_point(maxima_, [&](float maximum) { return maximum >= least; });
    return static_cast<double>(reached - maxima_.begin() + 1) / static_cast<double>(maxima_.size() + 1);
}

std::optional<double> FamilyWise::threshold() const {
    const std::size_t allowed = (maxima_.size() + 1) / 20;
    if (allowed == 0) return std::nullopt;
    return Statistic::of(maxima_[allowed - 1], degrees_of_freedom_).p_value(degrees_of_freedom_);
}

}  // namespace chromawalk::cohort
