#pragma once

#include <complex>
#include <span>
#include <vector>

#include "chromawalk/core/rwr/family_links.hpp"

namespace chromawalk::rwr {

/// A place in a drawing, or the width and height of a box.
using Vector2 = std::complex<double>;

/// The centres of a few dozen boxes, of which none overlap and linked ones are near. Wider than high.
[[nodiscard]] std::vector<Vector2> lay_out(std::span<const Vector2> sizes, std::span<const Link> links);

}  // namespace chromawalk::rwr
