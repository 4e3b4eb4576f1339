#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "chromawalk/core/overlap/overlap_graph.hpp"

// From alignments to overlaps, after Li (2016), "Minimap and miniasm".
namespace chromawalk::overlap {

/// Bases of a read, on its forward strand.
struct Interval {
    std::uint32_t begin = 0;
    std::uint32_t end = 0;

    [[nodiscard]] constexpr std::uint32_t size() const { return end - begin; }

    friend constexpr bool operator==(Interval, Interval) = default;
};

/// An alignment of a forward read with an oriented one.
struct Hit {
    ReadId query = 0;
    Vertex target = 0;
    Interval on_query;
    Interval on_target;
};

/// Which alignments count. The defaults take all that reach the ends of their reads.
struct HitRules {
    unsigned min_span = 0;
    unsigned min_matches = 0;
    double min_identity = 0;
    unsigned max_overhang = 1000;  ///< Unaligned bases that both reads have beyond one end of the alignment.
    double min_aligned = 0.8;      ///< The alignment's share of the overlap, overhangs included.
};

enum class HitKind : std::uint8_t { internal, query_contained, target_contained, dovetail };

struct Classified {
    HitKind kind = HitKind::internal;
    Overlap overlap;  ///< Of a dovetail; canonical.
};

/// Of two reads that contain each other, the one with the higher number is the contained one.
[[nodiscard]] Classified classify(const Hit& hit, std::uint32_t query_length, std::uint32_t target_length,
                                  const HitRules& rules);

/// What is left of `hit` once its reads are cut down to `query` and `target`, counted from their new starts.
[[nodiscard]] std::optional<Hit> clip(const Hit& hit, Interval query, Interval target);

/// The first longest stretch that `depth` >= 1 or more intervals cover. Sorts their `begins` and `ends`.
[[nodiscard]] Interval longest_covered(std::span<std::uint32_t> begins, std::span<std::uint32_t> ends,
                                       unsigned depth);

/// Sorts canonical overlaps, and keeps the longest of those that join the same two vertices.
void keep_longest(std::vector<Overlap>& overlaps);

}  // namespace chromawalk::overlap
