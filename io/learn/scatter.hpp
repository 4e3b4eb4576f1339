#pragma once

#include <string>
#include <vector>

#include "chromawalk/core/learn/project/projection.hpp"

namespace chromawalk::io {

/// Named points in groups. All strings are text, not markup.
struct Scatter {
    std::string title;
    learn::Projection projection;
    std::vector<std::string> names;
    std::vector<std::string> groups;  ///< One for each point, or none at all. "" is no group.
};

/// A drawing that stands alone. In a browser, a point shows its name under the pointer, and an entry of the
/// legend picks out its group.
[[nodiscard]] std::string scatter_as_svg(const Scatter& scatter);
[[nodiscard]] std::string scatter_as_html(const Scatter& scatter);
[[nodiscard]] std::string scatter_as_tsv(const Scatter& scatter);

}  // namespace chromawalk::io
