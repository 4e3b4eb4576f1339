#pragma once

#include <array>
#include <cstdint>
#include <string_view>

#include "chromawalk/core/annotation/panels.hpp"

namespace chromawalk::annotation {

/// How the rows of a panel are stored.
enum class PanelKind : std::uint8_t { multi_brwt };

/// A value of `--annotation`.
struct Representation {
    std::string_view name;
    bool row_diff;
    PanelKind panels;

    /// Throws for an unknown name.
    [[nodiscard]] static Representation named(std::string_view name);

    [[nodiscard]] Panels::Load loader() const;
};

/// The first is the default.
inline constexpr std::array representations{
    Representation{"rowdiff-brwt", true, PanelKind::multi_brwt},
    Representation{"multi-brwt", false, PanelKind::multi_brwt},
};

}  // namespace chromawalk::annotation
