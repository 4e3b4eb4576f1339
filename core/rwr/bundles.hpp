#pragma once

#include <optional>

#include "chromawalk/core/rwr/inflow.hpp"

namespace chromawalk::rwr {

/// The same flow in fewer additions: sources that two rows share become a bundle, which is summed once.
/// Dense clusters shrink severalfold. Gives nothing if the arcs have weights, or if little is saved.
[[nodiscard]] std::optional<Inflow> bundle(const Inflow& plain);

}  // namespace chromawalk::rwr
