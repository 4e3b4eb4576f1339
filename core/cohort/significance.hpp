#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

namespace chromawalk::cohort {

/// A test's F statistic as an integer that sorts like it: 7 bits of exponent, and 33 of mantissa.
struct Statistic {
    static constexpr unsigned bits = 40;
    static constexpr double least_unexplained = 1e-9;  ///< Less is rounding, and all perfect fits tie.

    [[nodiscard]] static Statistic of(double r_squared, double degrees_of_freedom);

    [[nodiscard]] double f() const;

    /// Of the two-sided t-test. At least 1e-300, which every reader of numbers takes.
    [[nodiscard]] double p_value(double degrees_of_freedom) const;

    std::uint64_t code = 0;
};

/// How the statistics of all tests are spread, in bins that are less than 1% wide.
class StatisticHistogram {
public:
    static constexpr unsigned bin_bits = 14;

    /// As -log10 p.
    struct Quantile {
        double expected;
        double observed;
    };

    void add(Statistic statistic) { ++counts_[statistic.code >> (Statistic::bits - bin_bits)]; }

    /// By ascending statistic.
    [[nodiscard]] std::span<std::uint64_t> counts() { return counts_; }
    [[nodiscard]] std::span<const std::uint64_t> counts() const { return counts_; }
    [[nodiscard]] std::uint64_t total() const;

    /// The median chi-squared of the p-values over that of uniform ones. There must be a test.
    [[nodiscard]] double inflation(double degrees_of_freedom) const;

    /// Points of the Q-Q plot, from the best test down.
    [[nodiscard]] std::vector<Quantile> quantiles(double degrees_of_freedom) const;

private:
    std::vector<std::uint64_t> counts_ = std::vector<std::uint64_t>(std::uint64_t{1} << bin_bits);
};

/// Westfall and Young's single-step max-T adjustment.
class FamilyWise {
public:
    /// `maxima` are the highest r² of each replicate.
    FamilyWise(std::vector<float> maxima, double degrees_of_freedom);

    /// Nothing without replicates.
    [[nodiscard]] std::optional<double> adjusted(Statistic statistic) const;

    /// The p-value below which the adjusted one is at most 0.05, if the replicates are enough for that.
    [[nodiscard]] std::optional<double> threshold() const;

private:
    std::vector<float> maxima_;  // descending
    double degrees_of_freedom_;
};

}  // namespace chromawalk::cohort
