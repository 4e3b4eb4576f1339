#pragma once

#include <span>
#include <string_view>

#include "chromawalk/core/annotation/panels.hpp"

namespace chromawalk::annotation {

/// A value of `--annotation`.
struct Representation {
    std::string_view name;
    bool row_diff;
    Panels::Load load;

    /// Null for the BRWTs, which are built subtree by subtree along a linkage.
    PanelCode (*encode)(const LabelSets& rows);

    /// For a BRWT: whether `--linkage` and `--max-arity` shape it. If not, it is a balanced binary tree.
    bool multiary;

    /// The first is the default.
    [[nodiscard]] static std::span<const Representation> all();

    /// Throws for an unknown name.
    [[nodiscard]] static Representation named(std::string_view name);
};

}  // namespace chromawalk::annotation
