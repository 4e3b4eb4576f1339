#pragma once

#include <optional>
#include <vector>

#include "chromawalk/core/coordinates/match.hpp"
#include "chromawalk/core/coordinates/way.hpp"
#include "chromawalk/core/kmer/hit.hpp"

namespace chromawalk::coordinates {

/// The bases of the nodes that a read's hit and a record's step share. Its target is a position.
[[nodiscard]] inline std::optional<Match> intersect(const kmer::Hit& hit, const Step& step, unsigned k) {
    const Range nodes = hit.nodes().overlap(step.nodes());
    if (nodes.empty()) return std::nullopt;
    return Match{step.at_nodes(nodes).position, static_cast<std::uint32_t>(hit.positions_of(nodes).begin),
                 static_cast<std::uint32_t>(nodes.size() + k - 1),
                 hit.strand == step.strand() ? kmer::Strand::forward : kmer::Strand::reverse};
}

/// Joins those matches of one read that go on in each other. They must have each pair of k-mers once.
void join_matches(std::vector<Match>& matches, unsigned k);

/// Likewise all those of one read and one record, and sorts them by query, target and strand.
void make_maximal(std::vector<Match>& matches, unsigned k);

}  // namespace chromawalk::coordinates
