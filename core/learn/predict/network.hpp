#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "chromawalk/core/learn/predict/nadam.hpp"
#include "chromawalk/core/learn/random.hpp"
#include "chromawalk/core/workers.hpp"

namespace chromawalk::learn {

struct NetworkPlan {
    unsigned hidden = 32;  ///< Units; with none, the network is a logistic regression.
    double dropout = 0.5;  ///< The share of the inputs that a training example loses.
    double rate = 0.01;    ///< At the start; it falls in a line to zero.
    unsigned epochs = 20;
};

/// Threads take slices of this many examples, so that sums have one order however many threads there are.
inline constexpr std::size_t slice_size = 256;

/// Cuts the epochs of a plan into steps. Small data gets small batches, and more epochs if need be.
class Batches {
public:
    Batches(const NetworkPlan& plan, std::uint64_t examples, std::uint64_t seed);

    [[nodiscard]] std::uint64_t steps() const { return steps_; }
    [[nodiscard]] std::uint64_t slices() const { return slices_; }
    [[nodiscard]] Trained::Step step(std::uint64_t index) const;
    [[nodiscard]] Random random(std::uint64_t step, std::uint64_t slice) const {
        return {seed_, step * slices_ + slice};
    }

private:
    double rate_;
    std::uint64_t seed_;
    std::uint64_t slices_;
    std::uint64_t steps_;
};

/// Whether an example is of exactly one class (softmax), or of any number of them (a sigmoid for each).
enum class Classes : std::uint8_t { one_of, any_of };

/// Dropout, a dense layer with ReLU and a dense output, under cross-entropy with L1 and L2 penalties.
class Network {
public:
    /// A slice of a batch on its way through the network, with a row for each example. One thread's.
    struct Pass {
        Matrix input;
        Matrix truth;        ///< 0 or 1 for each class.
        Matrix input_error;  ///< The gradient of the summed loss.
        double loss = 0;

        std::vector<Matrix> outputs;  // of each layer
        std::vector<Matrix> errors;
        std::vector<Matrix> weight_gradients;
        std::vector<Matrix> bias_gradients;
    };

    Network(std::size_t inputs, std::size_t classes, Classes kind, const NetworkPlan& plan,
            std::uint64_t seed);

    [[nodiscard]] std::size_t classes() const { return layers_.back().weights.values.rows(); }

    /// The log-odds, or for softmax the unnormalised log-chances, of pass.input. They live in `pass`.
    [[nodiscard]] const Matrix& logits(Pass& pass) const;

    /// The chances for `count` examples, row by row. `describe(examples, input)` sets `input` to their rows.
    [[nodiscard]] std::vector<double> predict(std::size_t count,
                                              const std::function<void(Range, Matrix&)>& describe,
                                              const Workers& workers) const;

    /// Finds the loss and gradients of pass.input, which it overwrites, against pass.truth.
    void backpropagate(Pass& pass, Random random, bool with_input_error) const;

    /// One step down the mean gradient of backpropagated passes, added in their order. Throws if training
    /// diverges.
    void apply_gradients(std::span<Pass> passes, Trained::Step step);

private:
    struct Layer {
        Trained weights;  // a row for each unit
        Trained biases;   // one row
    };

    void chances(std::span<const float> logits, std::span<double> result) const;
    void drop_out(Matrix& values, Random random) const;
    [[nodiscard]] double find_errors(const Matrix& logits, const Matrix& truth, Matrix& errors) const;

    std::vector<Layer> layers_;
    Classes kind_;
    double dropout_;
};

}  // namespace chromawalk::learn
