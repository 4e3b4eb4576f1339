#include "chromawalk/io/table/near_match.hpp"

#include <algorithm>
#include <numeric>
#include <utility>
#include <vector>

#include <fmt/format.h>

#include "chromawalk/io/text/ascii.hpp"

namespace chromawalk::io {
namespace {

bool has_part(std::string_view whole, std::string_view part) {
    const auto ends_word = [&](std::size_t at) {
        return at >= whole.size() || std::string_view("|.: ").find(whole[at]) != std::string_view::npos;
    };
    for (std::size_t at = whole.find(part); at != std::string_view::npos; at = whole.find(part, at + 1)) {
        if ((at == 0 || ends_word(at - 1)) && ends_word(at + part.size())) return true;
    }
    return false;
}

/// Levenshtein's distance, or `limit` if it is no less.
std::size_t edits_between(std::string_view a, std::string_view b, std::size_t limit) {
    if (a.size() >= b.size() + limit || b.size() >= a.size() + limit) return limit;
    std::vector<std::size_t> row(b.size() + 1);
    std::iota(row.begin(), row.end(), 0);
    for (const char letter : a) {
        std::size_t diagonal = row[0]++;
        for (std::size_t i = 1; i <= b.size(); ++i) {
            const std::size_t replaced = diagonal + (letter == b[i - 1] ? 0 : 1);
            diagonal = std::exchange(row[i], std::min({replaced, row[i] + 1, row[i - 1] + 1}));
        }
        if (std::ranges::min(row) >= limit) return limit;
    }
    return std::min(row.back(), limit);
}

}  // namespace

std::optional<std::string_view> near_match(std::string_view unknown, const graph::Names& names) {
    const std::string wanted = lower_case(unknown);
    std::size_t limit = 1 + std::min<std::size_t>(wanted.size() / 3, 2);
    std::optional<std::string_view> best;
    for (std::uint32_t number = 0; number < names.size(); ++number) {
        const std::string name = lower_case(names[number]);
        if (name == wanted) return names[number];
        const bool is_part =
            std::min(name.size(), wanted.size()) > 2 && (has_part(name, wanted) || has_part(wanted, name));
        const std::size_t edits = is_part ? 0 : edits_between(wanted, name, limit);
        if (edits >= limit) continue;
        limit = edits;
        best = names[number];
    }
    return best;
}

std::string suggestion(std::string_view unknown, const graph::Names& names) {
    const auto match = near_match(unknown, names);
    return match ? fmt::format(" (did you mean '{}'?)", *match) : "";
}

}  // namespace chromawalk::io
