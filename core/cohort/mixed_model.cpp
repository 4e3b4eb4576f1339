#include "chromawalk/core/cohort/mixed_model.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include <Eigen/Cholesky>
#include <Eigen/Core>
#include <Eigen/Eigenvalues>

namespace chromawalk::cohort {
namespace {

using Eigen::Index;
using Eigen::MatrixXd;
using Eigen::VectorXd;

/// The likelihood in a basis in which the kinship is tridiagonal: linear time for each ratio, and no
/// eigenvectors to find.
class RestrictedLikelihood {
public:
    RestrictedLikelihood(const Eigen::Map<MatrixXd>& kinship, const Trait& trait)
        : dimensions_(trait.degrees_of_freedom() + 1),
          residuals_(VectorXd::Map(trait.residuals.data(), kinship.rows())) {
        const Eigen::Tridiagonalization<MatrixXd> reduced(kinship);
        diagonal_ = reduced.diagonal();
        below_ = reduced.subDiagonal();
        residuals_.applyOnTheLeft(reduced.matrixQ().adjoint());
    }

    /// It may have several maxima, so each grid covers the best interval of the one before.
    [[nodiscard]] double best_ratio() const {
        constexpr double most_exponent = 5;
        constexpr int points = 50;
        std::pair best(std::numeric_limits<double>::infinity(), 0.0);
        double step = most_exponent / points;
        for (int grid = 0; grid < 4; ++grid, step /= points) {
            const double centre = best.second;
            for (int point = -points; point <= points; ++point) {
                const double exponent = std::clamp(centre + point * step, -most_exponent, most_exponent);
                best = std::min(best, {deviance(std::pow(10, exponent)), exponent});
            }
        }
        return std::pow(10, best.second);
    }

private:
    /// -2 log likelihood up to a constant, from the LDL' factors of the covariance.
    [[nodiscard]] double deviance(double ratio) const {
        double pivot = 1;
        double solved = 0;
        double squares = 0;
        double log_determinant = 0;
        for (Index row = 0; row < diagonal_.size(); ++row) {
            const double beside = row > 0 ? ratio * below_[row - 1] : 0;
            solved = residuals_[row] - beside / pivot * solved;
            pivot = 1 + ratio * diagonal_[row] - beside * beside / pivot;
            squares += solved * solved / pivot;
            log_determinant += std::log(pivot);
        }
        return dimensions_ * std::log(squares) + log_determinant;
    }

    double dimensions_;
    VectorXd residuals_;
    VectorXd diagonal_;
    VectorXd below_;
};

}  // namespace

MixedFit fit_mixed_model(SquareMatrix<double> kinship, const Trait& trait) {
    const auto size = static_cast<Index>(trait.size());
    const MatrixXd basis = MatrixXd::Map(trait.basis.data(), size, static_cast<Index>(trait.covariates()));
    const auto project = [&](Eigen::Ref<MatrixXd> columns) {
        const MatrixXd along = basis.transpose() * columns;
        columns.noalias() -= basis * along;
    };
    Eigen::Map<MatrixXd> matrix(kinship.values().data(), size, size);
    project(matrix);
    matrix.transposeInPlace();
    project(matrix);
    const double ratio = RestrictedLikelihood(matrix, trait).best_ratio();

    // With the covariance as LL', the sums are the dot products of the columns of L^-1 [i < a].
    matrix *= ratio;
    matrix.diagonal().array() += 1;
    MatrixXd steps = MatrixXd::Zero(size, size);
    steps.triangularView<Eigen::StrictlyUpper>().setOnes();
    project(steps);
    Eigen::LLT<Eigen::Ref<MatrixXd>>(matrix).matrixL().solveInPlace(steps);
    matrix.setZero();
    matrix.selfadjointView<Eigen::Lower>().rankUpdate(steps.transpose());
    matrix.triangularView<Eigen::StrictlyUpper>() = matrix.transpose();
    return {std::move(kinship), ratio};
}

std::vector<double> multiply(const PrecisionSums& precision, std::span<const double> vectors) {
    const auto size = static_cast<Index>(precision.size());
    const auto count = static_cast<Index>(vectors.size()) / size;
    const MatrixXd factors = MatrixXd::Map(vectors.data(), size, count);
    const MatrixXd product = MatrixXd::Map(precision.values().data(), size, size) * factors;
    return {product.data(), product.data() + product.size()};
}

}  // namespace chromawalk::cohort
