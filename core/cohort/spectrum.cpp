#include "chromawalk/core/cohort/spectrum.hpp"

#include <utility>

#include <Eigen/Core>
#include <Eigen/Eigenvalues>

#include "chromawalk/core/error.hpp"

namespace chromawalk::cohort {
namespace {

using Eigen::Index;
using Eigen::MatrixXd;

/// Eigen reads rows as columns, so it sees the transposes.
auto view(std::span<const double> values, std::size_t columns) {
    return MatrixXd::Map(values.data(), static_cast<Index>(columns),
                         static_cast<Index>(values.size() / columns));
}

std::vector<double> values_of(const MatrixXd& matrix) {
    return {matrix.data(), matrix.data() + matrix.size()};
}

}  // namespace

Spectrum Spectrum::of(SquareMatrix<double> kinship, const Trait& trait) {
    const auto size = static_cast<Index>(trait.size());
    const MatrixXd basis = view(trait.basis, trait.size());
    Eigen::Map<MatrixXd> matrix(kinship.values().data(), size, size);
    MatrixXd along = matrix * basis;
    matrix.noalias() -= along * basis.transpose();
    // The added basis gives its directions the eigenvalue -1, which sets them apart as the first.
    along = matrix.transpose() * basis + basis;
    matrix.noalias() -= basis * along.transpose();
    const Eigen::SelfAdjointEigenSolver<MatrixXd> solver(matrix);
    if (solver.info() != Eigen::Success) throw Error("the kinship has no eigenvalues (try --model plain)");

    matrix.setZero();
    for (Index vector = basis.cols(); vector < size; ++vector) {
        for (Index end = 1; end < size; ++end)
            matrix(vector, end) = matrix(vector, end - 1) + solver.eigenvectors()(end - 1, vector);
    }
    return {values_of(solver.eigenvalues().cwiseMax(0)), std::move(kinship)};
}

std::vector<double> Spectrum::to_components(std::span<const double> steps, std::size_t columns) const {
    return values_of(view(steps, columns) * view(sums.values(), sums.size()).transpose());
}

std::vector<double> Spectrum::to_sums(std::span<const double> components, std::size_t columns) const {
    return values_of(view(components, columns) * view(sums.values(), sums.size()));
}

}  // namespace chromawalk::cohort
