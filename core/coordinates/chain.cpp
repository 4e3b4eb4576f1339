#include "chromawalk/core/coordinates/chain.hpp"

#include <algorithm>
#include <cassert>
#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <iterator>
#include <limits>
#include <map>
#include <numeric>
#include <span>
#include <tuple>
#include <utility>
#include <vector>

#include "chromawalk/core/coordinates/match.hpp"
#include "chromawalk/core/kmer/bases.hpp"
#include "chromawalk/core/range.hpp"

namespace chromawalk::coordinates {
namespace {

// A chain goes on for at most `max_chain_gap` bases, on either sequence, without a match of
// `significant_match_length`. Shorter ones, which a small k gives, occur that near by chance.
constexpr std::int64_t max_chain_gap = 500;
constexpr std::int64_t significant_match_length = 14;

// The diagonals on each side of a match that are searched for its predecessor.
constexpr int chain_look_back = 24;

// A base that lies between two matches costs 1. A change of diagonal costs as much for each base as a match
// earns, so a jump to the next tandem copy of the read always costs more than it can gain.
constexpr std::int64_t chain_match_score = 8;
constexpr std::int64_t chain_shift_open_cost = 4 * chain_match_score;

constexpr std::size_t no_chain_predecessor = std::numeric_limits<std::size_t>::max();

/// A match on the oriented read, with the best chain that ends in it.
struct ChainAnchor {
    Match match;
    std::int64_t target;
    std::int64_t query;
    std::int64_t score = chain_match_score * match.length;
    std::int64_t bases_since_significant = 0;
    std::size_t predecessor = no_chain_predecessor;

    [[nodiscard]] std::int64_t diagonal() const { return target - query; }
    [[nodiscard]] std::int64_t target_end() const { return target + match.length; }
    [[nodiscard]] std::int64_t query_end() const { return query + match.length; }
};

std::vector<ChainAnchor> sorted_chain_anchors(std::span<const Match> matches, kmer::Strand strand,
                                              std::uint32_t query_length) {
    std::vector<ChainAnchor> anchors;
    for (const Match& match : matches) {
        assert(std::uint64_t{match.query} + match.length <= query_length);
        if (match.strand != strand) continue;
        anchors.push_back({match, static_cast<std::int64_t>(match.target),
                           static_cast<std::int64_t>(oriented_query_begin(match, query_length))});
    }
    std::sort(anchors.begin(), anchors.end(), [](const ChainAnchor& a, const ChainAnchor& b) {
        return std::tie(a.target, a.query, a.match.length) < std::tie(b.target, b.query, b.match.length);
    });
    return anchors;
}

/// Makes `anchors[index]` the predecessor of `next` if it can be, and gives a better chain.
void try_chain_predecessor(std::span<const ChainAnchor> anchors, std::size_t index, ChainAnchor& next) {
    const ChainAnchor& last = anchors[index];
    if (last.query >= next.query || last.target >= next.target) return;
    const std::int64_t distance = std::min(next.query - last.query_end(), next.target - last.target_end());
    const std::int64_t skipped = std::max<std::int64_t>(distance, 0);
    const std::int64_t new_bases = next.match.length + std::min<std::int64_t>(distance, 0);
    const std::int64_t shift = std::abs(next.diagonal() - last.diagonal());
    const std::int64_t gap = last.bases_since_significant + skipped + shift;
    if (new_bases <= 0 || gap > max_chain_gap) return;

    const std::int64_t score = last.score + chain_match_score * (new_bases - shift) - skipped -
                               (shift > 0 ? chain_shift_open_cost : 0);
    if (score <= next.score) return;
    next.score = score;
    next.predecessor = index;
    next.bases_since_significant = next.match.length >= significant_match_length ? 0 : gap + new_bases;
}

/// The look-back is by diagonal and not by position, so that no number of matches with other copies of a
/// repeat can hide a predecessor.
void link_chain_anchors(std::span<ChainAnchor> anchors) {
    std::map<std::int64_t, std::size_t> last_on_diagonal;
    for (std::size_t index = 0; index < anchors.size(); ++index) {
        ChainAnchor& next = anchors[index];
        const auto is_passed = [&](std::size_t other) {
            return anchors[other].target_end() + max_chain_gap < next.target;
        };
        const auto [own, is_new] = last_on_diagonal.try_emplace(next.diagonal(), index);
        if (!is_new) try_chain_predecessor(anchors, std::exchange(own->second, index), next);

        for (const bool upwards : {false, true}) {
            auto from = own;
            for (int tried = 0; tried < chain_look_back;) {
                if (upwards ? std::next(from) == last_on_diagonal.end() : from == last_on_diagonal.begin())
                    break;
                const auto other = upwards ? std::next(from) : std::prev(from);
                if (is_passed(other->second)) {
                    last_on_diagonal.erase(other);
                    continue;
                }
                if (std::abs(other->first - next.diagonal()) > max_chain_gap) break;
                try_chain_predecessor(anchors, other->second, next);
                from = other;
                ++tried;
            }
        }
    }
}

/// The bases of a record that an extension over the rest of a read may take, with room for deletions.
std::uint64_t chain_window_margin(std::uint64_t query_bases) {
    const std::uint64_t bases = std::min(query_bases, max_chain_extension);
    return bases == 0 ? 0 : bases + bases / 8 + 64;
}

Range chain_window(const Match& first, const Match& last, std::uint32_t query_length,
                   std::uint64_t record_length) {
    assert(last.target + last.length <= record_length);
    const std::uint64_t before = chain_window_margin(oriented_query_begin(first, query_length));
    const std::uint64_t after =
        chain_window_margin(query_length - oriented_query_begin(last, query_length) - last.length);
    return {first.target - std::min(first.target, before),
            std::min(record_length, last.target + last.length + after)};
}

/// Best first. A chain stops short of an anchor that a better one has taken.
void backtrack_chains(std::span<const ChainAnchor> anchors, std::vector<Chain>& chains) {
    std::vector<std::size_t> ends(anchors.size());
    std::iota(ends.begin(), ends.end(), std::size_t{0});
    std::sort(ends.begin(), ends.end(), [&](std::size_t a, std::size_t b) {
        return std::tie(anchors[b].score, a) < std::tie(anchors[a].score, b);
    });
    std::vector<bool> is_taken(anchors.size());
    for (const std::size_t end : ends) {
        if (is_taken[end]) continue;
        std::vector<Match>& matches = chains.emplace_back().matches;
        for (std::size_t at = end; at != no_chain_predecessor && !is_taken[at];
             at = anchors[at].predecessor) {
            is_taken[at] = true;
            matches.push_back(anchors[at].match);
        }
        std::reverse(matches.begin(), matches.end());
    }
}

}  // namespace

std::vector<Chain> find_chains(std::span<const Match> matches, std::uint32_t query_length,
                               std::uint64_t record_length) {
    std::vector<Chain> chains;
    for (const kmer::Strand strand : {kmer::Strand::forward, kmer::Strand::reverse}) {
        std::vector<ChainAnchor> anchors = sorted_chain_anchors(matches, strand, query_length);
        link_chain_anchors(anchors);
        backtrack_chains(anchors, chains);
    }
    for (Chain& chain : chains)
        chain.window = chain_window(chain.matches.front(), chain.matches.back(), query_length, record_length);
    return chains;
}

}  // namespace chromawalk::coordinates
