#pragma once

#include <cstdint>

#include "chromawalk/core/annotation/linkage.hpp"
#include "chromawalk/core/annotation/panels.hpp"
#include "chromawalk/core/workers.hpp"

// The steps of the distributed build, for one panel that is at hand.
namespace chromawalk::annotation {

/// Greedy pairwise matching on all rows.
[[nodiscard]] Linkage match_columns(const LabelSets& rows, const Workers& workers);

/// The code that Brwt reads.
[[nodiscard]] PanelCode encode_brwt(const LabelSets& rows, const Linkage& linkage, std::uint32_t max_arity);

}  // namespace chromawalk::annotation
