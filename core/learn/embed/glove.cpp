#include <algorithm>
#include <cmath>
#include <utility>

#include "chromawalk/core/learn/embed/cooccurrence.hpp"
#include "chromawalk/core/learn/embed/row_kernels.hpp"
#include "chromawalk/core/learn/embed/trainer.hpp"

namespace chromawalk::learn {
namespace {

using graph::Node;

/// Fits input · output + both biases to the logarithm of each pair's count (Pennington et al. 2014), by
/// AdaGrad with one step size per vector. A batch is a part of each copy's own pairs.
class Glove final : public Trainer {
public:
    Glove(Node nodes, const EmbeddingPlan& plan, Copy copy, std::vector<Cooccurrence> pairs)
        : pairs_(std::move(pairs)),
          inputs_(first_vectors(nodes, plan, 0)),
          outputs_(first_vectors(nodes, plan, 1)),
          biases_(nodes, 2),
          input_squares_(nodes),
          output_squares_(nodes) {
        // Copies must agree on the batches, so these follow from the walks and not from the pairs.
        constexpr std::uint64_t occurrences_per_batch = 1U << 16;
        const std::uint64_t occurrences =
            plan.walks.walks(nodes) * plan.epochs * plan.walks.length * plan.window;
        batches_ = std::max(merges_per_epoch, occurrences / occurrences_per_batch / copy.count);
    }

    [[nodiscard]] std::uint64_t batches() const override { return batches_; }
    [[nodiscard]] std::uint64_t batches_per_merge() const override {
        return divide_up(batches_, merges_per_epoch);
    }

    TrainingStats learn(unsigned, std::uint64_t batch, float rate) override {
        constexpr float saturating_count = 100;
        const Range part = Range{0, pairs_.size()}.part(batch, batches_);
        TrainingStats stats{0, 2 * part.size(), part.size()};
        for (std::uint64_t index = part.begin; index < part.end; ++index) {
            const Cooccurrence next = pairs_[std::min(index + 2, part.end - 1)];
            for (const Node node : {next.first, next.second}) {
                inputs_.prefetch(node);
                outputs_.prefetch(node);
            }
            const auto [first, second, count] = pairs_[index];
            const float root = std::sqrt(std::min(count / saturating_count, 1.F));
            const float weight = root * std::sqrt(root);  // to the power of 3/4
            const float goal = std::log(count);
            stats.loss += step(first, second, goal, weight, rate) + step(second, first, goal, weight, rate);
        }
        return stats;
    }

    [[nodiscard]] std::vector<Matrix*> parameters() override { return {&inputs_, &outputs_, &biases_}; }

    [[nodiscard]] Matrix take_embedding() override {
        add_scaled(inputs_.blocks(0), 1, outputs_.blocks(0), inputs_.rows() * inputs_.width());
        return std::move(inputs_);
    }

private:
    static constexpr std::uint64_t merges_per_epoch = 16;

    /// AdaGrad's sums of squared gradients: the mean over a vector's elements, and that of its bias.
    struct SquaredGradients {
        float vector = 1e-4F;
        float bias = 1e-2F;
    };

    CHROMAWALK_LOCK_FREE float step(Node from, Node to, float goal, float weight, float rate) {
        Floats* input = inputs_.blocks(from);
        Floats* output = outputs_.blocks(to);
        float& input_bias = biases_[from][0];
        float& output_bias = biases_[to][1];
        Floats product{};
        Floats input_square{};
        Floats output_square{};
        for (std::size_t block = 0; block < inputs_.width(); ++block) {
            product += input[block] * output[block];
            input_square += input[block] * input[block];
            output_square += output[block] * output[block];
        }
        const float error = total(product) + input_bias + output_bias - goal;
        const float gradient = weight * error;

        const float share = gradient * gradient / static_cast<float>(inputs_.columns());
        const float input_step =
            rate * gradient / std::sqrt(input_squares_[from].vector += share * total(output_square));
        const float output_step =
            rate * gradient / std::sqrt(output_squares_[to].vector += share * total(input_square));
        for (std::size_t block = 0; block < inputs_.width(); ++block) {
            const Floats before = input[block];
            input[block] -= input_step * output[block];
            output[block] -= output_step * before;
        }
        input_bias -= rate * gradient / std::sqrt(input_squares_[from].bias += gradient * gradient);
        output_bias -= rate * gradient / std::sqrt(output_squares_[to].bias += gradient * gradient);
        return gradient * error / 2;
    }

    std::vector<Cooccurrence> pairs_;
    Matrix inputs_;
    Matrix outputs_;
    Matrix biases_;  // of the input, and of the output
    std::vector<SquaredGradients> input_squares_;
    std::vector<SquaredGradients> output_squares_;
    std::uint64_t batches_;
};

}  // namespace

std::unique_ptr<Trainer> make_glove(const graph::Graph& graph, const EmbeddingPlan& plan, Copy copy,
                                    std::uint64_t most_bytes, const Workers& workers) {
    return std::make_unique<Glove>(graph.nodes(), plan, copy,
                                   count_cooccurrences(graph, plan, copy, most_bytes, workers));
}

}  // namespace chromawalk::learn
