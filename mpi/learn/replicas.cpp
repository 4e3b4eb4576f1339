#include "chromawalk/mpi/learn/replicas.hpp"

#include <utility>

namespace chromawalk::mpi {

using learn::Matrix;

Replicas::Replicas(Job& job, std::vector<Matrix*> matrices) : job_(job), matrices_(std::move(matrices)) {
    for (const Matrix* matrix : matrices_) agreed_.push_back(*matrix);
}

void Replicas::merge() {
    for (std::size_t index = 0; index < matrices_.size(); ++index) merge(*matrices_[index], agreed_[index]);
}

void Replicas::merge(Matrix& own, Matrix& agreed) {
    const std::size_t width = own.width();
    const auto for_each_row = [&](auto take) {
        constexpr std::uint64_t rows_per_task = 2048;
        job_.workers.for_each(divide_up(own.rows(), rows_per_task), [&](std::size_t task, unsigned) {
            const Range rows = Range{0, own.rows()}.block(task, rows_per_task);
            for (std::uint64_t row = rows.begin; row < rows.end; ++row) take(row, own.blocks(row));
        });
    };
    std::vector<float> squares(own.rows());
    for_each_row([&](std::uint64_t row, learn::Floats* change) {
        learn::add_scaled(change, -1, agreed.blocks(row), width);
        squares[row] = learn::dot(change, change, width);
    });
    job_.cluster.sum(own.padded());
    job_.cluster.sum(squares);
    for_each_row([&](std::uint64_t row, learn::Floats* sum) {
        const float square = learn::dot(sum, sum, width);
        const float allowed = 1.5F * squares[row];
        learn::add_scaled(agreed.blocks(row), square > allowed ? allowed / square : 1, sum, width);
        std::copy_n(agreed.blocks(row), width, sum);
    });
}

}  // namespace chromawalk::mpi
