#pragma once

#include <cstdint>
#include <optional>

namespace chromawalk::rwr {

struct WalkOptions {
    double restart = 0.5;
    std::optional<std::uint64_t> steps = 2;  ///< Nothing: the whole graph.
    double tolerance = 1e-9;                 ///< Of the L1 change in one iteration.
    std::uint64_t max_iterations = 1000;

    /// No node farther than so many arcs from a set bears on its scores.
    [[nodiscard]] std::uint64_t reach() const;

    /// The most by which a score can still move after an iteration that changed all by `change`.
    [[nodiscard]] double error_after(double change) const { return change * (1 - restart) / (2 * restart); }

    /// The most by which a final score can differ from its limit.
    [[nodiscard]] double most_error() const;

    /// The least score that ties with `observed`. Equal scores differ in rounding, and by the iteration at
    /// which their walks end.
    [[nodiscard]] double least_tie(double observed) const;
};

}  // namespace chromawalk::rwr
