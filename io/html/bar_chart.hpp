#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <utility>

namespace chromawalk::io {

/// A figure for html_page: a name, a bar and a count on each row. `counts` must descend, and not be empty.
/// The rows after the first few unfold on a click, and those of a very long list are only counted.
[[nodiscard]] std::string bar_chart(std::span<const std::pair<std::string, std::uint64_t>> counts,
                                    std::string_view caption);

}  // namespace chromawalk::io
