#pragma once

#include <limits>

#include "chromawalk/core/learn/embed/trainer.hpp"

namespace chromawalk::learn {

/// The learning rate over time, and when to stop. The rate falls in a line that ends at zero after the last
/// epoch. When the loss stalls, the next epoch becomes the last, so that training never ends on a high rate.
class Schedule {
public:
    explicit Schedule(const EmbeddingPlan& plan) : plan_(plan), end_(plan.epochs), rate_(plan.first_rate()) {}

    /// The current epoch, from 0.
    [[nodiscard]] unsigned epoch() const { return epoch_; }
    [[nodiscard]] unsigned epochs() const { return end_; }
    [[nodiscard]] bool done() const { return epoch_ == end_; }

    /// When `fraction` of the current epoch has passed.
    [[nodiscard]] double rate(double fraction) const { return rate_ * (1 - fraction / (end_ - epoch_)); }

    /// Takes the mean loss of the epoch. Throws if training has diverged.
    void finish_epoch(double loss);

private:
    EmbeddingPlan plan_;
    unsigned epoch_ = 0;
    unsigned end_;
    double rate_;  // at the start of the epoch
    double best_ = std::numeric_limits<double>::infinity();
    unsigned stalled_ = 0;
};

/// Throws, naming `remedy`, if a mean `loss` is not finite or is far above `guessing`, the loss of a model
/// that knows nothing.
void refuse_divergence(double loss, double guessing, const char* remedy);

}  // namespace chromawalk::learn
