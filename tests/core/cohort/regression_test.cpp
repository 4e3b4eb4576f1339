#include "chromawalk/core/cohort/regression.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <random>

#include <gmock/gmock.h>

#include "chromawalk/core/cohort/replicates.hpp"
#include "chromawalk/core/cohort/significance.hpp"
#include "support/reference_model.hpp"

namespace chromawalk::cohort {
namespace {

using test::Dense;
using test::Reals;

std::vector<std::uint32_t> flips_of(const Reals& pattern) {
    std::vector<std::uint32_t> flips;
    for (std::uint32_t at = 1; at < pattern.size(); ++at) {
        if (pattern[at] != pattern[at - 1]) flips.push_back(at);
    }
    return flips;
}

/// Random patterns that the first sample has, and a trait of many of them. The first is also a covariate.
struct RandomStudy {
    explicit RandomStudy(unsigned size)
        : patterns(40, Reals(size, 1)), values(size), covariates(3, Reals(size, 1)) {
        std::mt19937_64 random(size);
        std::normal_distribution<double> normal;
        for (Reals& pattern : patterns) {
            const double effect = normal(random) / 2;
            for (unsigned at = 1; at < size; ++at)
                pattern[at] = random() % 4 == 0 ? 1 - pattern[at - 1] : pattern[at - 1];
            pattern[1 + random() % (size - 1)] = 0;
            for (unsigned at = 0; at < size; ++at) values[at] += effect * pattern[at];
        }
        for (double& value : values) value = 100 + 7 * (value + normal(random));
        for (double& value : covariates[1]) value = normal(random);
        covariates[2] = patterns[0];
        kinship = test::centred_kinship(patterns);

        trait = Trait::of(std::vector<annotation::Label>(size));
        EXPECT_TRUE(trait.add_covariate(covariates[1]) && trait.add_covariate(covariates[2]) &&
                    trait.set_phenotype(values));
    }

    [[nodiscard]] Regression regression(bool is_mixed) const {
        SquareMatrix<double> matrix(values.size());
        for (std::size_t row = 0; row < values.size(); ++row)
            std::ranges::copy(kinship[row], matrix[row].begin());
        return {trait, is_mixed ? Spectrum::of(matrix, trait) : Spectrum()};
    }

    [[nodiscard]] Dense columns_with(const Reals& pattern) const {
        Dense columns = covariates;
        columns.push_back(pattern);
        return columns;
    }

    Dense patterns;
    Reals values;
    Dense covariates;
    Dense kinship;
    Trait trait;
};

TEST(Regression, EqualsTheNormalEquationsAtEachPatternsBestRatio) {
    for (const unsigned size : {17U, 40U}) {
        const RandomStudy study(size);
        const double null_ratio = test::best_ratio(study.values, study.covariates, study.kinship);
        EXPECT_NEAR(study.regression(true).heritability().value_or(-1), null_ratio / (1 + null_ratio), 1e-3);
        for (const bool is_mixed : {true, false}) {
            const Regression regression = study.regression(is_mixed);
            EXPECT_EQ(regression.variances(flips_of(study.patterns[0])), std::nullopt);
            for (const Reals& pattern : std::span(study.patterns).subspan(1, 20)) {
                const auto fit =
                    regression.fit(flips_of(pattern), regression.variances(flips_of(pattern)).value());
                const Dense columns = study.columns_with(pattern);
                const double ratio = is_mixed ? test::best_ratio(study.values, columns, study.kinship) : 0;
                const test::DenseFit expected(study.values, columns, study.kinship, ratio);
                const double f = Statistic::of(fit.r_squared, study.trait.degrees_of_freedom()).f();
                EXPECT_NEAR(fit.beta, expected.beta, is_mixed ? 1e-2 : 1e-8);
                EXPECT_NEAR(f, expected.f, (1 + f) * (is_mixed ? 1e-3 : 1e-8));
            }
        }
    }
}

TEST(Replicates, FindTheBestPatternOfEachPermutedTrait) {
    const RandomStudy study(30);
    const auto tested = std::span(study.patterns).subspan(1);
    Lineages lineages{std::vector<std::uint32_t>(30), 2, 0};
    for (unsigned sample = 0; sample < 30; ++sample)
        lineages.of_sample[sample] = sample * sample % 4 + 2 * (sample / 20);
    const TraitPermuter permuter(lineages, {}, study.trait.residuals);
    for (const bool is_mixed : {true, false}) {
        const Regression regression = study.regression(is_mixed);
        std::vector<std::uint32_t> list;
        for (const Reals& pattern : tested) {
            const OnGrid variances = regression.variances(flips_of(pattern)).value();
            append_pattern(flips_of(pattern), std::span(variances).first(regression.ratios()), list);
        }
        std::vector<Lanes> table(group_table_size(30, regression.ratios()));
        fill_group_table(regression, permuter, 5, 3, table);
        Lanes maxima{};
        ReplicateTester(regression, list).update_maxima(table, maxima);

        for (unsigned lane = 0; lane < group_traits; lane += 3) {
            Reals permuted(30);
            permuter.draw(5, 3 * group_traits + lane, permuted);
            double f = 0;
            for (const Reals& pattern : tested) {
                const Dense columns = study.columns_with(pattern);
                const double ratio = is_mixed ? test::best_ratio(permuted, columns, study.kinship) : 0;
                f = std::max(f, test::DenseFit(permuted, columns, study.kinship, ratio).f);
            }
            EXPECT_NEAR(maxima[lane], f / (f + study.trait.degrees_of_freedom()), 1e-4);
        }
    }
}

TEST(Lineages, AreTheCutThatTheTraitFollows) {
    // Four clades, each of three subclades of ten.
    Distances distances(120);
    for (unsigned row = 0; row < 120; ++row) {
        for (unsigned column = 0; column < 120; ++column)
            distances[row][column] = row % 4 != column % 4 ? 100 : row % 12 != column % 12 ? 10 : 1;
    }
    const Tree tree = average_linkage(distances);
    std::mt19937_64 random(1);
    std::normal_distribution<double> noise(0, 0.01);
    for (const unsigned count : {4U, 12U}) {
        Reals trait(120);
        for (unsigned sample = 0; sample < 120; ++sample) trait[sample] = sample % count + noise(random);
        const Lineages lineages = fit_lineages(tree, trait);
        for (unsigned sample = 0; sample < 120; ++sample)
            EXPECT_EQ(lineages.of_sample[sample], sample % count);

        Reals permuted(120);
        for (const unsigned way : {0U, 1U}) {
            TraitPermuter(lineages, tree, trait).draw(1, way, permuted);
            EXPECT_LT(test::correlation(trait, permuted), 0.99);
            for (unsigned sample = count; sample < 120; ++sample)
                EXPECT_NEAR(permuted[sample], permuted[sample - count], 0.1);
            const double squares =
                std::inner_product(permuted.begin(), permuted.end(), permuted.begin(), 0.0);
            EXPECT_NEAR(squares / 120, (count * count - 1) / 12.0, 0.05);
        }
    }
}

TEST(Statistic, HasStudentsTails) {
    for (const double freedom : {1, 5, 200, 9000}) {
        for (const double r_squared : {0.0, 1e-6, 0.001, 0.02}) {
            const Statistic statistic = Statistic::of(r_squared, freedom);
            const double expected = test::student_p_value(freedom * r_squared / (1 - r_squared), freedom);
            EXPECT_NEAR(statistic.p_value(freedom) / expected, 1, 1e-3) << freedom << ' ' << r_squared;
        }
    }
    EXPECT_EQ(Statistic::of(1, 9000).p_value(9000), 1e-300);
    EXPECT_LT(Statistic::of(1, 1e9).code, std::uint64_t{1} << Statistic::bits);
}

TEST(StatisticHistogram, MeasuresInflation) {
    std::mt19937_64 random(1);
    std::chi_squared_distribution<double> chi_squared;
    for (const double factor : {1.0, 3.0}) {
        StatisticHistogram histogram;
        for (int test = 0; test < 100'000; ++test)
            histogram.add(Statistic::of(factor * chi_squared(random) / 1e5, 1e5));
        EXPECT_NEAR(histogram.inflation(1e5) / factor, 1, 0.03);
        const auto quantiles = histogram.quantiles(1e5);
        const auto tenth = *std::ranges::find_if(quantiles, [](auto point) { return point.expected < 1; });
        EXPECT_NEAR(tenth.observed, factor == 1 ? 1 : 2.36, 0.05);
    }
}

TEST(FamilyWise, CountsTiesAndTheObservedTrait) {
    const FamilyWise three({0.1F, 0.3F, 0.2F}, 10);
    EXPECT_EQ(three.adjusted(Statistic::of(0.4, 10)), 0.25);
    EXPECT_EQ(three.adjusted(Statistic::of(0.200001, 10)), 0.75);
    EXPECT_EQ(three.adjusted(Statistic::of(0, 10)), 1);
    EXPECT_EQ(three.threshold(), std::nullopt);
    EXPECT_EQ(FamilyWise({}, 10).adjusted(Statistic::of(0.4, 10)), std::nullopt);
}

}  // namespace
}  // namespace chromawalk::cohort
