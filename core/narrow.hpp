#pragma once

#include <concepts>
#include <utility>

#include "chromawalk/core/error.hpp"

namespace chromawalk {

/// A cast that refuses to lose a value.
template <std::integral To, std::integral From>
[[nodiscard]] To narrow(From value) {
    if (!std::in_range<To>(value)) [[unlikely]] {
        throw Error("the number {} does not fit a field of {} bits", value, 8 * sizeof(To));
    }
    return static_cast<To>(value);
}

}  // namespace chromawalk
