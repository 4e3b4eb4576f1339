#pragma once

#include <string>
#include <string_view>

#include "chromawalk/core/graph/summary.hpp"

namespace chromawalk::io {

[[nodiscard]] std::string report_as_text(const graph::Summary& summary);
[[nodiscard]] std::string report_as_json(const graph::Summary& summary);
[[nodiscard]] std::string report_as_html(const graph::Summary& summary, std::string_view title);

}  // namespace chromawalk::io
