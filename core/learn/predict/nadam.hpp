#pragma once

#include <cmath>
#include <cstdint>

#include "chromawalk/core/learn/matrix.hpp"

namespace chromawalk::learn {

/// A matrix under Adam with Nesterov's momentum (Dozat 2016). Rows are updated one by one, so that those
/// without a gradient can be left alone.
class Trained {
public:
    /// What all rows share in one step.
    struct Step {
        /// `number` counts from 1.
        Step(std::uint64_t number, double learning_rate)
            : rate(static_cast<float>(learning_rate * std::sqrt(1 - std::pow(square_memory, number)) /
                                      (1 - std::pow(mean_memory, number)))) {}

        float rate;
    };

    /// The weights of the L1 and L2 norms in the loss.
    struct Penalty {
        float l1 = 0;
        float l2 = 0;
    };

    explicit Trained(Matrix first)
        : values(std::move(first)), means_(values.rows(), values.columns()), squares_(means_) {}

    void update(std::size_t row, const Floats* gradient, Step step, Penalty penalty) {
        // The floors keep the memories of a gradient of zero from decaying into slow, denormal numbers.
        constexpr float least_square = 1e-20F;
        constexpr float least_value = 1e-15F;
        Floats* value = values.blocks(row);
        Floats* mean = means_.blocks(row);
        Floats* square = squares_.blocks(row);
        for (std::size_t i = 0; i < values.width(); ++i) {
            const Floats penalised = gradient[i] + penalty.l1 * sign(value[i]) + 2 * penalty.l2 * value[i];
            mean[i] = mean_memory * mean[i] + (1 - mean_memory) * penalised;
            mean[i] = absolute(mean[i]) < least_value ? Floats{} : mean[i];
            square[i] =
                square_memory * square[i] + (1 - square_memory) * penalised * penalised + least_square;
            value[i] -=
                step.rate * (mean_memory * mean[i] + (1 - mean_memory) * penalised) / square_root(square[i]);
            value[i] = absolute(value[i]) < least_value ? Floats{} : value[i];
        }
    }

    Matrix values;

private:
    static constexpr float mean_memory = 0.9F;
    static constexpr float square_memory = 0.999F;

    Matrix means_;
    Matrix squares_;
};

}  // namespace chromawalk::learn
