#pragma once

#include <span>
#include <string>

#include "chromawalk/core/cohort/tree.hpp"

namespace chromawalk::io {

struct Leaf {
    std::string name;
    std::string remark;
};

/// An SVG drawing for html_page, with the root on the left. There must be a join.
[[nodiscard]] std::string dendrogram(const cohort::Tree& tree, std::span<const Leaf> leaves,
                                     const std::string& distance_name);

}  // namespace chromawalk::io
