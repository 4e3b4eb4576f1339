#include "chromawalk/core/learn/dense.hpp"

#include <algorithm>

#include <Eigen/Core>
#include <Eigen/Eigenvalues>

namespace chromawalk::learn {
namespace {

using Rows = Eigen::Matrix<float, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>;

template <class Viewed, class Source>
auto view_as(Source& matrix) {
    return Eigen::Map<Viewed, Eigen::Unaligned, Eigen::OuterStride<>>(
        matrix.padded().data(), static_cast<Eigen::Index>(matrix.rows()),
        static_cast<Eigen::Index>(matrix.columns()), static_cast<Eigen::Index>(lanes * matrix.width()));
}

auto view(const Matrix& matrix) {
    return view_as<const Rows>(matrix);
}

template <class Product>
void assign(Matrix& result, const Product& product) {
    result.reshape(product.rows(), product.cols());
    view_as<Rows>(result).noalias() = product;
}

}  // namespace

void multiply(const Matrix& left, const Matrix& right, Matrix& product) {
    assign(product, view(left) * view(right));
}

void multiply_rows(const Matrix& left, const Matrix& right, Matrix& product) {
    assign(product, view(left) * view(right).transpose());
}

void multiply_columns(const Matrix& left, const Matrix& right, Matrix& product) {
    assign(product, view(left).transpose() * view(right));
}

Components principal_components(Matrix points, std::size_t count) {
    auto centred = view_as<Rows>(points);
    const Eigen::RowVectorXf mean = centred.cast<double>().colwise().mean().cast<float>();
    centred.rowwise() -= mean;
    Matrix scatter;
    multiply_columns(points, points, scatter);
    const Eigen::SelfAdjointEigenSolver<Eigen::MatrixXf> solver(view(scatter));
    const float variance = solver.eigenvalues().sum();

    Components components{{}, std::vector<double>(count)};
    Matrix axes(count, points.columns());
    for (std::size_t axis = 0; axis < std::min(count, points.columns()); ++axis) {
        const auto place = static_cast<Eigen::Index>(points.columns() - 1 - axis);  // they ascend
        const auto loadings = solver.eigenvectors().col(place);
        const float direction = loadings.maxCoeff() >= -loadings.minCoeff() ? 1 : -1;
        view_as<Rows>(axes).row(static_cast<Eigen::Index>(axis)) = direction * loadings.transpose();
        if (variance > 0) components.shares[axis] = std::max(solver.eigenvalues()[place] / variance, 0.F);
    }
    multiply_rows(points, axes, components.points);
    return components;
}

}  // namespace chromawalk::learn
