#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "chromawalk/core/annotation/label_set.hpp"

namespace chromawalk::cohort {

/// A phenotype and its covariates. Each vector has a value for each sample.
struct Trait {
    /// With the intercept as its only covariate.
    [[nodiscard]] static Trait of(std::vector<annotation::Label> samples);

    /// False if the covariates so far determine the values. Call these in this order.
    [[nodiscard]] bool add_covariate(std::vector<double> values);
    [[nodiscard]] bool set_phenotype(std::vector<double> values);

    /// Leaves the residuals of least squares.
    void regress_out_covariates(std::span<double> values) const;

    /// Sample i becomes the former sample `order[i]`.
    void reorder(std::span<const std::uint32_t> order);

    [[nodiscard]] std::size_t size() const { return samples.size(); }
    [[nodiscard]] std::size_t covariates() const { return basis.size() / size(); }
    [[nodiscard]] std::span<const double> covariate(std::size_t index) const {
        return std::span(basis).subspan(index * size(), size());
    }

    /// Of the residuals, once a pattern is in the model too.
    [[nodiscard]] double degrees_of_freedom() const { return static_cast<double>(size() - covariates() - 1); }

    std::vector<annotation::Label> samples;
    std::vector<double> basis;      ///< Orthonormal vectors that span the covariates, the intercept first.
    std::vector<double> residuals;  ///< Of the phenotype, scaled to length 1.
    double unit = 0;                ///< The length that they had.
};

}  // namespace chromawalk::cohort
