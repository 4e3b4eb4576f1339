#pragma once

#include <string>
#include <vector>

#include "chromawalk/core/learn/project/projection.hpp"
#include "chromawalk/io/learn/legend.hpp"

namespace chromawalk::io {

/// Named points in colours. All strings are text, not markup.
struct Scatter {
    std::string title;
    learn::Projection projection;
    std::vector<std::string> names;
    std::vector<std::string> labels;  ///< One text for each point, or none at all. "" is no label.
    Legend legend;
    bool names_keys = false;  ///< The labels alone do not tell a point's key, so a table has both.
};

/// A drawing that stands alone. In a browser, a point shows its name under the pointer, and an entry of the
/// legend picks out its points.
[[nodiscard]] std::string scatter_as_svg(const Scatter& scatter);
[[nodiscard]] std::string scatter_as_html(const Scatter& scatter);
[[nodiscard]] std::string scatter_as_tsv(const Scatter& scatter);

}  // namespace chromawalk::io
