#include "chromawalk/core/learn/embed/window_step.hpp"

#include <cstring>

#include "chromawalk/core/learn/embed/row_kernels.hpp"

namespace chromawalk::learn {
namespace {

constexpr std::size_t half = lanes / 2;

constexpr std::size_t rounded_up(std::size_t count, std::size_t step) {
    return divide_up(count, step) * step;
}

/// A tile covers half a register of targets for each of two rows.
struct Tile {
    Floats row;
    Floats target;
};

Tile tile_places() {
    Tile tile{};
    for (std::size_t lane = 0; lane < lanes; ++lane) {
        tile.row[lane] = lane < half ? 0 : 1;
        tile.target[lane] = static_cast<float>(lane % half);
    }
    return tile;
}

CHROMAWALK_LOCK_FREE void copy_row(const Floats* row, std::size_t width, Floats* copy) {
    // Adding zero keeps the compiler from calling memcpy, which is slower on rows this short.
    for (std::size_t block = 0; block < width; ++block) copy[block] = row[block] + 0;
}

}  // namespace

WindowStep::WindowStep(Matrix& inputs, Matrix& outputs, std::size_t most_context, std::size_t most_targets)
    : inputs_(inputs),
      outputs_(outputs),
      copies_(rounded_up(most_context, 2), inputs.columns()),
      input_rows_(most_context),
      output_rows_(rounded_up(most_targets, half)),
      factors_(copies_.rows() * output_rows_.size()) {
    for (std::size_t row = 0; row < copies_.rows(); ++row) copy_rows_.push_back(copies_.blocks(row));
}

float WindowStep::compare(std::size_t rows, Nodes targets, float rate) {
    stride_ = rounded_up(targets.size(), half);
    for (std::size_t j = 0; j < stride_; ++j)
        output_rows_[j] = outputs_.blocks(targets[j < targets.size() ? j : 0]);
    dot_rows(Rows(copy_rows_).first(rounded_up(rows, 2)), Rows(output_rows_).first(stride_), inputs_.width(),
             factors_.data());

    const Tile places = tile_places();
    Floats loss{};
    for (std::size_t i = 0; i < rows; i += 2) {
        for (std::size_t j = 0; j < stride_; j += half) {
            float* upper = &factors_[i * stride_ + j];
            Floats tile;
            auto* values = reinterpret_cast<float*>(&tile);
            std::memcpy(values, upper, sizeof tile / 2);
            std::memcpy(values + half, upper + stride_, sizeof tile / 2);

            // With the sign of the centre's score turned, every score should fall.
            const Floats target = places.target + static_cast<float>(j);
            const Floats turn = target == 0 ? splat(-1) : splat(1);
            const Logistic wrong = logistic(turn * tile);
            const Integers counts =
                (places.row < static_cast<float>(rows - i)) & (target < static_cast<float>(targets.size()));
            loss += counts ? wrong.softplus : Floats{};
            tile = -rate * turn * wrong.chance;

            std::memcpy(upper, values, sizeof tile / 2);
            std::memcpy(upper + stride_, values + half, sizeof tile / 2);
        }
    }
    return total(loss);
}

float WindowStep::skip_gram(Nodes context, Nodes targets, float rate) {
    const std::size_t width = inputs_.width();
    for (std::size_t i = 0; i < context.size(); ++i) {
        copy_row(input_rows_[i] = inputs_.blocks(context[i]), width, copy_rows_[i]);
    }
    // A target takes the sum of the whole context's gradients, which would overshoot in a very wide window.
    constexpr float most_pulls = 24;
    const float loss = compare(context.size(), targets,
                               rate * std::min(1.F, most_pulls / static_cast<float>(context.size())));
    const Rows outputs = Rows(output_rows_).first(targets.size());
    add_rows(Rows(input_rows_).first(context.size()), {factors_.data(), stride_, 1}, outputs, width);
    add_rows(outputs, {factors_.data(), 1, stride_}, Rows(copy_rows_).first(context.size()), width);
    return loss;
}

float WindowStep::cbow(Nodes context, Nodes targets, float rate) {
    const std::size_t width = inputs_.width();
    for (std::size_t i = 0; i < context.size(); ++i) input_rows_[i] = inputs_.blocks(context[i]);
    const Rows inputs = Rows(input_rows_).first(context.size());
    const Rows mean = Rows(copy_rows_).first(1);
    const Rows change = Rows(copy_rows_).subspan(1, 1);
    std::fill_n(copies_.blocks(0), 2 * width, Floats{});

    const float share = 1 / static_cast<float>(context.size());
    add_rows(mean, {&share, 0, 0}, inputs, width);
    const float loss = compare(1, targets, rate);
    const Rows outputs = Rows(output_rows_).first(targets.size());
    add_rows(change, {factors_.data(), 0, 1}, outputs, width);
    add_rows(outputs, {factors_.data(), 1, 0}, mean, width);

    const float whole = 1;  // as in word2vec, each input takes the change of the mean
    add_rows(inputs, {&whole, 0, 0}, change, width);
    return loss;
}

}  // namespace chromawalk::learn
