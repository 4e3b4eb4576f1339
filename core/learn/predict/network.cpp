#include "chromawalk/core/learn/predict/network.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "chromawalk/core/learn/dense.hpp"
#include "chromawalk/core/learn/embed/schedule.hpp"

namespace chromawalk::learn {
namespace {

constexpr Trained::Penalty penalty{1e-5F, 1e-4F};

/// Glorot's uniform law.
Matrix first_weights(std::size_t units, std::size_t inputs, Random& random) {
    Matrix weights(units, inputs);
    const float limit = std::sqrt(6 / static_cast<float>(units + inputs));
    for (std::size_t unit = 0; unit < units; ++unit) random.fill(weights[unit], limit);
    return weights;
}

std::size_t all_blocks(const Matrix& matrix) {
    return matrix.rows() * matrix.width();
}

/// Updates `trained` by the mean over `examples` of the passes' gradients, which it adds up in the first.
template <class GradientsOf>
void update_by_mean(Trained& trained, std::span<Network::Pass> passes, GradientsOf gradients_of,
                    std::size_t examples, Trained::Step step) {
    Matrix& sum = gradients_of(passes.front());
    for (Network::Pass& pass : passes.subspan(1)) {
        add_scaled(sum.blocks(0), 1, gradients_of(pass).blocks(0), all_blocks(sum));
    }
    for (float& value : sum.padded()) value /= static_cast<float>(examples);
    for (std::size_t row = 0; row < sum.rows(); ++row) trained.update(row, sum.blocks(row), step, penalty);
}

}  // namespace

Batches::Batches(const NetworkPlan& plan, std::uint64_t examples, std::uint64_t seed)
    : rate_(plan.rate), seed_(seed_for(Purpose::batches, seed)) {
    constexpr std::uint64_t most_slices = 8;
    constexpr std::uint64_t fewest_steps = 200;
    const std::uint64_t all_slices = examples * plan.epochs / slice_size;
    slices_ = std::clamp<std::uint64_t>(all_slices / fewest_steps, 1, most_slices);
    steps_ = std::max(fewest_steps, all_slices / slices_);
}

Trained::Step Batches::step(std::uint64_t index) const {
    return {index + 1, rate_ * static_cast<double>(steps_ - index) / static_cast<double>(steps_)};
}

Network::Network(std::size_t inputs, std::size_t classes, Classes kind, const NetworkPlan& plan,
                 std::uint64_t seed)
    : kind_(kind), dropout_(plan.dropout) {
    Random random(seed_for(Purpose::first_weights, seed), 0);
    for (const std::size_t units : {std::size_t{plan.hidden}, classes}) {
        if (units == 0) continue;
        layers_.push_back({Trained(first_weights(units, inputs, random)), Trained(Matrix(1, units))});
        inputs = units;
    }
}

const Matrix& Network::logits(Pass& pass) const {
    pass.outputs.resize(layers_.size());
    for (std::size_t index = 0; index < layers_.size(); ++index) {
        Matrix& output = pass.outputs[index];
        multiply_rows(index == 0 ? pass.input : pass.outputs[index - 1], layers_[index].weights.values,
                      output);
        const Floats* biases = layers_[index].biases.values.blocks(0);
        const bool is_hidden = index + 1 < layers_.size();
        for (std::size_t row = 0; row < output.rows(); ++row) {
            Floats* values = output.blocks(row);
            for (std::size_t block = 0; block < output.width(); ++block) {
                values[block] += biases[block];
                if (is_hidden) values[block] = values[block] < 0 ? Floats{} : values[block];
            }
        }
    }
    return pass.outputs.back();
}

void Network::chances(std::span<const float> logits, std::span<double> result) const {
    if (kind_ == Classes::any_of) {
        for (std::size_t i = 0; i < logits.size(); ++i) result[i] = 1 / (1 + std::exp(-double{logits[i]}));
        return;
    }
    const double highest = std::ranges::max(logits);
    double sum = 0;
    for (std::size_t i = 0; i < logits.size(); ++i) sum += result[i] = std::exp(logits[i] - highest);
    for (double& chance : result) chance /= sum;
}

std::vector<double> Network::predict(std::size_t count, const std::function<void(Range, Matrix&)>& describe,
                                     const Workers& workers) const {
    std::vector<double> result(count * classes());
    std::vector<Pass> passes(workers.count());
    workers.for_each(divide_up(count, slice_size), [&](std::size_t task, unsigned worker) {
        const Range part = Range{0, count}.block(task, slice_size);
        describe(part, passes[worker].input);
        const Matrix& rows = logits(passes[worker]);
        for (std::size_t row = 0; row < part.size(); ++row) {
            chances(rows[row], std::span(result).subspan((part.begin + row) * classes(), classes()));
        }
    });
    return result;
}

void Network::drop_out(Matrix& values, Random random) const {
    if (dropout_ == 0) return;
    using Unsigned = std::uint32_t __attribute__((vector_size(sizeof(Floats))));
    Unsigned state{};
    for (std::size_t lane = 0; lane < lanes; ++lane)
        state[lane] = static_cast<std::uint32_t>(random.bits()) | 1;
    const auto threshold = static_cast<std::uint32_t>(dropout_ * 0x1p32);
    const auto boost = static_cast<float>(1 / (1 - dropout_));
    Floats* blocks = values.blocks(0);
    for (std::size_t block = 0, end = all_blocks(values); block < end; ++block) {
        state ^= state << 13;  // Marsaglia's xorshift, in each lane
        state ^= state >> 17;
        state ^= state << 5;
        blocks[block] = state >= threshold ? boost * blocks[block] : Floats{};
    }
}

double Network::find_errors(const Matrix& logits, const Matrix& truth, Matrix& errors) const {
    constexpr double least_chance = 1e-30;
    errors.reshape(logits.rows(), logits.columns());
    std::vector<double> chance(logits.columns());
    double loss = 0;
    for (std::size_t row = 0; row < logits.rows(); ++row) {
        chances(logits[row], chance);
        for (std::size_t i = 0; i < chance.size(); ++i) {
            const bool holds = truth[row][i] != 0;
            const double error = chance[i] - (holds ? 1 : 0);
            errors[row][i] = std::abs(error) < 1e-12 ? 0 : static_cast<float>(error);  // no denormals
            if (holds || kind_ == Classes::any_of) loss -= std::log(1 - std::abs(error) + least_chance);
        }
    }
    return loss;
}

void Network::backpropagate(Pass& pass, Random random, bool with_input_error) const {
    for (auto* list : {&pass.errors, &pass.weight_gradients, &pass.bias_gradients})
        list->resize(layers_.size());
    drop_out(pass.input, random);
    pass.loss = find_errors(logits(pass), pass.truth, pass.errors.back());

    for (std::size_t index = layers_.size(); index-- > 0;) {
        const Matrix& errors = pass.errors[index];
        const Matrix& input = index == 0 ? pass.input : pass.outputs[index - 1];
        multiply_columns(errors, input, pass.weight_gradients[index]);
        pass.bias_gradients[index].reset(1, errors.columns());
        for (std::size_t row = 0; row < errors.rows(); ++row) {
            add_scaled(pass.bias_gradients[index].blocks(0), 1, errors.blocks(row), errors.width());
        }
        if (index == 0) break;
        multiply(errors, layers_[index].weights.values, pass.errors[index - 1]);
        Floats* below = pass.errors[index - 1].blocks(0);
        for (std::size_t block = 0; block < all_blocks(input); ++block) {
            below[block] = input.blocks(0)[block] > 0 ? below[block] : Floats{};
        }
    }
    if (!with_input_error) return;
    multiply(pass.errors.front(), layers_.front().weights.values, pass.input_error);
    drop_out(pass.input_error, random);
}

void Network::apply_gradients(std::span<Pass> passes, Trained::Step step) {
    std::size_t examples = 0;
    double loss = 0;
    for (const Pass& pass : passes) {
        examples += pass.input.rows();
        loss += pass.loss;
    }
    const auto count = static_cast<double>(classes());
    refuse_divergence(loss / static_cast<double>(examples),
                      1 + (kind_ == Classes::one_of ? std::log(count) : count), "--network-rate");
    for (std::size_t index = 0; index < layers_.size(); ++index) {
        const auto weight_gradients = [&](Pass& pass) -> Matrix& { return pass.weight_gradients[index]; };
        const auto bias_gradients = [&](Pass& pass) -> Matrix& { return pass.bias_gradients[index]; };
        update_by_mean(layers_[index].weights, passes, weight_gradients, examples, step);
        update_by_mean(layers_[index].biases, passes, bias_gradients, examples, step);
    }
}

}  // namespace chromawalk::learn
