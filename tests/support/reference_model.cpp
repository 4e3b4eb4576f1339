#include "support/reference_model.hpp"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numeric>
#include <sstream>

#include <fmt/format.h>

namespace chromawalk::test {
namespace {

double dot(const Reals& first, const Reals& second) {
    return std::inner_product(first.begin(), first.end(), second.begin(), 0.0);
}

Reals centred(Reals values) {
    const double mean =
        std::accumulate(values.begin(), values.end(), 0.0) / static_cast<double>(values.size());
    for (double& value : values) value -= mean;
    return values;
}

/// Gauss-Jordan on a positive definite matrix, for each of the `sides`. Returns the log of its determinant.
double solve(Dense matrix, Dense& sides) {
    double log_determinant = 0;
    for (std::size_t pivot = 0; pivot < matrix.size(); ++pivot) {
        log_determinant += std::log(matrix[pivot][pivot]);
        for (std::size_t row = 0; row < matrix.size(); ++row) {
            if (row == pivot) continue;
            const double factor = matrix[row][pivot] / matrix[pivot][pivot];
            for (std::size_t column = pivot; column < matrix.size(); ++column)
                matrix[row][column] -= factor * matrix[pivot][column];
            for (Reals& side : sides) side[row] -= factor * side[pivot];
        }
    }
    for (Reals& side : sides) {
        for (std::size_t row = 0; row < matrix.size(); ++row) side[row] /= matrix[row][row];
    }
    return log_determinant;
}

std::string mutated(std::string letters, unsigned changes, std::mt19937_64& random) {
    while (changes-- > 0) letters[random() % letters.size()] = "ACGT"[random() % 4];
    return letters;
}

}  // namespace

DenseFit::DenseFit(const Reals& trait, const Dense& columns, const Dense& kinship, double ratio) {
    Dense covariance = kinship;
    for (std::size_t row = 0; row < trait.size(); ++row) {
        for (double& value : covariance[row]) value *= ratio;
        covariance[row][row] += 1;
    }
    Dense weighed = columns;
    weighed.push_back(trait);
    deviance = solve(covariance, weighed);

    const std::size_t count = columns.size();
    Dense normal(count, Reals(count));
    Dense sides(2, Reals(count));
    for (std::size_t row = 0; row < count; ++row) {
        for (std::size_t column = 0; column < count; ++column)
            normal[row][column] = dot(columns[row], weighed[column]);
        sides[0][row] = dot(columns[row], weighed.back());
    }
    sides[1].back() = 1;
    const Reals moments = sides[0];
    deviance += solve(normal, sides);
    const double squares = dot(trait, weighed.back()) - dot(moments, sides[0]);
    const auto freedom = static_cast<double>(trait.size() - count);
    beta = sides[0].back();
    f = beta * beta / sides[1].back() / (squares / freedom);
    deviance += freedom * std::log(squares);
}

double best_ratio(const Reals& trait, const Dense& covariates, const Dense& kinship) {
    const auto deviance = [&](double exponent) {
        return DenseFit(trait, covariates, kinship, std::pow(10, exponent)).deviance;
    };
    double best = -5;
    for (int point = -50; point <= 50; ++point)
        best = deviance(point / 10.0) < deviance(best) ? point / 10.0 : best;
    double low = std::max(best - 0.1, -5.0);
    double high = std::min(best + 0.1, 5.0);
    while (high - low > 1e-7) {
        const double third = (high - low) / 3;
        if (deviance(low + third) < deviance(high - third)) {
            high -= third;
        } else {
            low += third;
        }
    }
    return std::pow(10, low);
}

Dense centred_kinship(const Dense& patterns) {
    const std::size_t size = patterns.front().size();
    Dense kinship(size, Reals(size));
    double trace = 0;
    for (const Reals& pattern : patterns) {
        const Reals values = centred(pattern);
        trace += dot(values, values);
        for (std::size_t row = 0; row < size; ++row) {
            for (std::size_t column = 0; column < size; ++column)
                kinship[row][column] += values[row] * values[column];
        }
    }
    for (Reals& row : kinship) {
        for (double& value : row) value *= static_cast<double>(size) / trace;
    }
    return kinship;
}

// With t = sqrt(freedom) tan(angle), the density is a power of the cosine.
double student_p_value(double f, double degrees_of_freedom) {
    const auto tail_from = [&](double first) {
        constexpr int steps = 20'000;
        const double step = (std::acos(0.0) - first) / steps;
        double sum = 0;
        for (int at = 0; at < steps; ++at)
            sum += std::pow(std::cos(first + (at + 0.5) * step), degrees_of_freedom - 1);
        return sum * step;
    };
    return tail_from(std::atan(std::sqrt(f / degrees_of_freedom))) / tail_from(0);
}

double correlation(const Reals& first, const Reals& second) {
    const Reals x = centred(first);
    const Reals y = centred(second);
    return dot(x, y) / std::sqrt(dot(x, x) * dot(y, y));
}

SimulatedCohort::SimulatedCohort(std::uint64_t seed, unsigned samples, unsigned lineages) {
    std::mt19937_64 random(seed);
    gene = random_bases(random, 200);
    Records cores{{"", random_bases(random, 4000)}};
    for (unsigned sample = 0; sample < samples; ++sample) {
        const std::size_t parent = random() % cores.size();
        const bool is_founder = sample < lineages;
        lineage_of.push_back(is_founder ? sample : lineage_of[parent == 0 ? 0 : parent - 1]);
        const std::string& ancestor = cores[is_founder || parent > 0 ? parent : 1].letters;
        cores.push_back({"", mutated(ancestor, is_founder ? 40 : 2, random)});
        has_gene.push_back(random() % 10 < 3 ? 1 : 0);
        genomes.push_back(
            {fmt::format("s{}", sample), cores.back().letters + "N" + (has_gene.back() > 0 ? gene : "")});
    }
}

Reals SimulatedCohort::trait(std::mt19937_64& random, double noise, double effect) const {
    std::normal_distribution<double> normal;
    Reals of_lineage(std::ranges::max(lineage_of) + 1);
    for (double& value : of_lineage) value = normal(random);
    Reals values(genomes.size());
    for (std::size_t sample = 0; sample < values.size(); ++sample)
        values[sample] = of_lineage[lineage_of[sample]] + noise * normal(random) + effect * has_gene[sample];
    return values;
}

std::string SimulatedCohort::table(const Reals& values) const {
    std::string text;
    for (std::size_t sample = 0; sample < values.size(); ++sample)
        text += fmt::format("{}\t{}\n", genomes[sample].name, values[sample]);
    return text;
}

std::vector<std::vector<std::string>> cells_in(const std::string& text, char separator) {
    std::vector<std::vector<std::string>> rows;
    std::istringstream lines(text);
    for (std::string line; std::getline(lines, line);) {
        std::istringstream cells(line);
        rows.emplace_back();
        for (std::string cell; std::getline(cells, cell, separator);) rows.back().push_back(cell);
    }
    return rows;
}

}  // namespace chromawalk::test
