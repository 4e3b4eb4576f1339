#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <string_view>

namespace chromawalk::io {

/// A figure for html_page: how often each positive value occurs, on logarithmic axes.
[[nodiscard]] std::string tally_plot(const std::map<std::uint64_t, std::uint64_t>& tally,
                                     std::string_view caption, std::string_view value_name,
                                     std::string_view count_name);

}  // namespace chromawalk::io
