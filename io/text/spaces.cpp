#include "chromawalk/io/text/spaces.hpp"

#include <algorithm>
#include <array>

namespace chromawalk::io {
namespace {

struct Space {
    std::string_view text;
    bool has_width;
};

constexpr std::array<Space, 6> odd_spaces{{{"\u00a0", true},
                                           {"\u2007", true},
                                           {"\u202f", true},
                                           {"\u200b", false},
                                           {"\u2060", false},
                                           {"\ufeff", false}}};

}  // namespace

char* replace_odd_spaces(char* out, const char* end) {
    for (std::string_view rest(out, end); !rest.empty();) {
        const auto* space =
            std::ranges::find_if(odd_spaces, [&](const Space& odd) { return rest.starts_with(odd.text); });
        const bool is_odd = space != odd_spaces.end();
        if (!is_odd || space->has_width) *out++ = is_odd ? ' ' : rest.front();
        rest.remove_prefix(is_odd ? space->text.size() : 1);
    }
    return out;
}

std::string_view trimmed(std::string_view text) {
    if (has_visible_ends(text)) return text;
    const auto strip = [&](std::string_view space) {
        while (text.starts_with(space)) text.remove_prefix(space.size());
        while (text.ends_with(space)) text.remove_suffix(space.size());
    };
    for (std::size_t before = 0; before != text.size() && !text.empty();) {
        before = text.size();
        for (const std::string_view blank : {" ", "\t", "\n"}) strip(blank);
        for (const Space& space : odd_spaces) strip(space.text);
    }
    return text;
}

bool is_blank_or_comment(std::string_view line) {
    line = trimmed(line);
    return line.empty() || line.front() == '#';
}

std::string without_odd_spaces(std::string text) {
    text.resize(replace_odd_spaces(text.data(), text.data() + text.size()) - text.data());
    return text;
}

}  // namespace chromawalk::io
