#pragma once

#include <algorithm>
#include <string>
#include <string_view>

#include "chromawalk/io/text/encoding.hpp"
#include "chromawalk/io/text/spaces.hpp"

namespace chromawalk::io {

/// Makes a word without ASCII blanks valid UTF-8, and ends it at any other kind of space.
inline void tidy_record_name(std::string& name) {
    if (is_plain_ascii(name)) return;
    ensure_utf8(name);
    name = without_odd_spaces(std::string(trimmed(name)));
    name.resize(std::min(name.find(' '), name.size()));
}

/// The name that both mates of a pair share: without "/1" or "/2".
[[nodiscard]] inline std::string_view pair_name(std::string_view name) {
    if (name.ends_with("/1") || name.ends_with("/2")) name.remove_suffix(2);
    return name;
}

}  // namespace chromawalk::io
