#include "chromawalk/core/coordinates/exact_matches.hpp"

#include <algorithm>
#include <cstdint>
#include <tuple>
#include <utility>

namespace chromawalk::coordinates {
namespace {

/// Equal for matches that are parts of one alignment without gaps.
std::pair<kmer::Strand, std::uint64_t> stranded_diagonal(const Match& match) {
    return {match.strand, match.strand == kmer::Strand::forward ? match.target - match.query
                                                                : match.target + match.length + match.query};
}

}  // namespace

void join_matches(std::vector<Match>& matches, unsigned k) {
    if (matches.size() < 2) return;
    std::ranges::sort(matches, {},
                      [](const Match& match) { return std::pair(stranded_diagonal(match), match.query); });
    std::size_t last = 0;
    for (std::size_t next = 1; next < matches.size(); ++next) {
        Match& before = matches[last];
        const Match match = matches[next];
        if (stranded_diagonal(match) == stranded_diagonal(before) &&
            match.query + k - 1 == before.query + before.length) {
            before.target = std::min(before.target, match.target);
            before.length += match.length - (k - 1);
        } else {
            matches[++last] = match;
        }
    }
    matches.resize(last + 1);
}

void make_maximal(std::vector<Match>& matches, unsigned k) {
    join_matches(matches, k);
    std::ranges::sort(matches, {}, [](const Match& match) {
        return std::tuple(match.query, match.target, match.strand, match.length);
    });
}

}  // namespace chromawalk::coordinates
