#include "chromawalk/io/sequence/header_count.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <limits>
#include <string_view>

#include <fmt/format.h>

namespace chromawalk::io {

std::uint32_t header_count(const SequenceReader& records) {
    for (std::string_view rest = records.description(); !rest.empty();) {
        const std::string_view field = rest.substr(0, rest.find_first_of(" \t\r"));
        rest.remove_prefix(std::min(field.size() + 1, rest.size()));
        if (!field.starts_with("ka:f:") && !field.starts_with("km:f:")) continue;
        double count = 0;
        const auto [end, error] = std::from_chars(field.begin() + 5, field.end(), count);
        if (error != std::errc() || end != field.end() || !std::isfinite(count) || count < 0)
            records.fail(fmt::format("the header's {} field is not a count", field.substr(0, 5)));
        return static_cast<std::uint32_t>(
            std::clamp<double>(std::round(count), 1, std::numeric_limits<std::uint32_t>::max()));
    }
    records.fail(
        "the header has no ka:f: or km:f: field (--header-counts is for unitigs as Logan and BCALM write "
        "them)");
}

}  // namespace chromawalk::io
