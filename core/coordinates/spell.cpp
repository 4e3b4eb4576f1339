#include "chromawalk/core/coordinates/spell.hpp"

#include <algorithm>
#include <vector>

#include "chromawalk/core/radix_sort.hpp"

namespace chromawalk::coordinates {
namespace {

/// K-mers that cover letters of one range.
struct Cover {
    Step step;
    std::size_t range;
};

std::vector<Cover> covers_of(const Coordinates& coordinates, std::span<const Range> ranges) {
    std::vector<Cover> covers;
    WayCursor ways(coordinates);
    for (std::size_t range = 0; range < ranges.size(); ++range) {
        const auto [begin, end] = ranges[range];
        if (begin == end) continue;
        const Range starts{begin - std::min<std::uint64_t>(begin, coordinates.way_code.k - 1), end};
        for (std::uint64_t block = starts.begin / block_positions; block * block_positions < end; ++block) {
            for (const Step& step : ways[block]) {
                const Range shared = step.positions().overlap(starts);
                if (!shared.empty()) covers.push_back({step.at_positions(shared), range});
            }
        }
    }
    return covers;
}

}  // namespace

std::string spell(const Coordinates& coordinates, const kmer::Graph& graph, std::span<const Range> ranges) {
    std::vector<std::uint64_t> offsets{0};
    offsets.reserve(ranges.size() + 1);
    for (const Range range : ranges) offsets.push_back(offsets.back() + range.size());
    std::string letters(offsets.back(), 'N');

    std::vector<Cover> covers = covers_of(coordinates, ranges);
    radix_sort(covers, [](const Cover& cover) { return cover.step.nodes().begin; });
    kmer::PathCursor paths(graph);
    for (const Cover& cover : covers) {
        const Range range = ranges[cover.range];
        for (Range left = cover.step.nodes(); !left.empty();) {
            const Step part = cover.step.at_nodes(left.overlap(paths.rest_of_path(left.begin)));
            const std::uint64_t in_text = paths.position_of(left.begin);
            const std::uint64_t length = part.kmers + graph.spec.k - 1;
            const kmer::Bases bases = graph.bases({in_text, in_text + length});
            const Range wanted = range.overlap({part.position, part.position + length});
            char* next = &letters[offsets[cover.range] + wanted.begin - range.begin];
            for (std::uint64_t at = wanted.begin - part.position; at < wanted.end - part.position; ++at)
                *next++ = part.is_reverse != 0 ? "TGCA"[bases[length - 1 - at]] : "ACGT"[bases[at]];
            left.begin += part.kmers;
        }
    }
    return letters;
}

}  // namespace chromawalk::coordinates
