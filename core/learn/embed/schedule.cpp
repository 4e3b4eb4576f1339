#include "chromawalk/core/learn/embed/schedule.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "chromawalk/core/error.hpp"

namespace chromawalk::learn {

void Schedule::finish_epoch(double loss) {
    constexpr double glove_guessing = 200;  // half the square of the logarithm of a huge count
    refuse_divergence(loss, plan_.model == Model::glove ? glove_guessing : std::numbers::ln2,
                      "--learning-rate");
    rate_ = rate(1);
    ++epoch_;
    stalled_ = loss < best_ * (1 - plan_.min_gain) ? 0 : stalled_ + 1;
    if (stalled_ == 0) best_ = loss;
    if (plan_.patience > 0 && stalled_ >= plan_.patience) end_ = std::min(end_, epoch_ + 1);
}

void refuse_divergence(double loss, double guessing, const char* remedy) {
    constexpr double tolerated = 5;
    if (loss <= tolerated * guessing) return;
    throw Error("training has diverged: the loss is {} (lower {})",
                std::isfinite(loss) ? fmt::format("{:.3g}", loss) : "not finite", remedy);
}

}  // namespace chromawalk::learn
