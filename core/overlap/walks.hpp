#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "chromawalk/core/overlap/overlap_graph.hpp"

namespace chromawalk::overlap {

enum class Fault : std::uint8_t { unknown_read, no_overlap, both_orientations, repeated_read };

struct WalkFault {
    std::size_t step = 0;  ///< From 0.
    Fault fault = Fault::no_overlap;

    friend constexpr bool operator==(WalkFault, WalkFault) = default;
};

/// The first step that makes `walk` invalid. A `simple` walk has no read twice.
[[nodiscard]] std::optional<WalkFault> check_walk(const OverlapGraph& graph, std::span<const Vertex> walk,
                                                  bool simple);

/// A longest path without forks, spelled by the first `bases` of each of its oriented reads.
struct Unitig {
    struct Step {
        Vertex vertex = 0;
        std::uint32_t bases = 0;
    };

    std::vector<Step> steps;
    std::uint64_t length = 0;
    bool circular = false;
};

struct UnitigGraph {
    std::vector<Unitig> unitigs;  ///< The longest first. Every read is in exactly one.
    std::vector<Overlap> links;   ///< Between oriented unitigs. A circle is linked to itself, by no bases.
};

[[nodiscard]] UnitigGraph find_unitigs(const OverlapGraph& graph);

/// The number of reads in each connected component.
[[nodiscard]] std::vector<std::uint64_t> component_sizes(const OverlapGraph& graph);

}  // namespace chromawalk::overlap
