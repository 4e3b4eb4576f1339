#pragma once

#include <cstdint>
#include <random>
#include <string>
#include <vector>

#include "support/reference_index.hpp"

// Association tests written in the plainest way, on dense matrices, and cohorts to try them on.
namespace chromawalk::test {

using Reals = std::vector<double>;
using Dense = std::vector<Reals>;

/// Generalised least squares by the normal equations.
struct DenseFit {
    /// Of `trait` on the `columns`, with the covariance `ratio` × `kinship` + I.
    DenseFit(const Reals& trait, const Dense& columns, const Dense& kinship, double ratio);

    // Of the last column.
    double beta;
    double f;

    double deviance;  ///< -2 log of the restricted likelihood, up to a constant.
};

/// The ratio with the least deviance, by a grid and then ternary search.
double best_ratio(const Reals& trait, const Dense& covariates, const Dense& kinship);

/// The centred cross products of the `patterns`, with a mean diagonal of 1.
Dense centred_kinship(const Dense& patterns);

/// Two-sided, by integrating Student's density.
double student_p_value(double f, double degrees_of_freedom);

double correlation(const Reals& first, const Reals& second);

/// Genomes in lineages of uneven sizes. About 30% of them, in any lineage, also have a gene.
struct SimulatedCohort {
    SimulatedCohort(std::uint64_t seed, unsigned samples, unsigned lineages);

    /// An effect of each lineage and noise, plus `effect` for the gene.
    [[nodiscard]] Reals trait(std::mt19937_64& random, double noise, double effect = 0) const;

    /// A line for each sample.
    [[nodiscard]] std::string table(const Reals& values) const;

    Records genomes;
    std::string gene;
    std::vector<unsigned> lineage_of;
    Reals has_gene;
};

/// The cells of a table, with its header.
std::vector<std::vector<std::string>> cells_in(const std::string& text, char separator = '\t');

}  // namespace chromawalk::test
