#pragma once

#include <span>
#include <vector>

#include "chromawalk/core/graph/edges.hpp"
#include "chromawalk/core/learn/matrix.hpp"

namespace chromawalk::learn {

/// One step of gradient descent on one window of a walk, for one thread.
///
/// The context's input vectors should score high against the output vector of the centre, and low against
/// those of the negatives. The whole context shares its negatives, which makes the step three small matrix
/// products (Ji et al. 2016) in place of a dot product and two sums for each pair.
class WindowStep {
public:
    using Nodes = std::span<const graph::Node>;

    WindowStep(Matrix& inputs, Matrix& outputs, std::size_t most_context, std::size_t most_targets);

    /// `targets` are the centre, then the negatives. Both return the loss before the step.
    float skip_gram(Nodes context, Nodes targets, float rate);
    float cbow(Nodes context, Nodes targets, float rate);

private:
    using Rows = std::span<Floats* const>;

    /// Sets factors_ to the rate times the error of each row for each target, and returns the loss.
    float compare(std::size_t rows, Nodes targets, float rate);

    Matrix& inputs_;
    Matrix& outputs_;
    Matrix copies_;  // of the inputs, as they were before the step
    std::vector<Floats*> copy_rows_;
    std::vector<Floats*> input_rows_;
    std::vector<Floats*> output_rows_;
    std::size_t stride_ = 0;  // between the rows of factors_
    std::vector<float> factors_;
};

}  // namespace chromawalk::learn
