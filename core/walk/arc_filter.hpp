#pragma once

#include <cstdint>
#include <vector>

#include "chromawalk/core/cache_line.hpp"
#include "chromawalk/core/walk/plan.hpp"

namespace chromawalk::walk {

/// Denies most absent arcs with one read, where a search takes one for each level. It is a Bloom filter for
/// each node, with a byte for each of its arcs; an arc sets two bits of one byte.
class ArcFilter {
public:
    ArcFilter() = default;
    ArcFilter(const graph::Graph& graph, const Workers& workers);

    /// A query has two halves, so that a caller can overlap the cache misses between them.
    struct Probe {
        const std::uint8_t* byte = nullptr;
        std::uint8_t bits = 0;

        [[nodiscard]] bool may_exist() const { return (*byte & bits) == bits; }
    };

    /// `arcs` are those of the source, and not empty. Starts to fetch what the probe will read.
    [[nodiscard]] Probe probe(Range arcs, Node target) const {
        const std::uint64_t hash = target * 0x9e3779b97f4a7c15;
        const std::uint8_t* byte = &bytes_[arcs.begin + scale(hash, arcs.size())];
        prefetch_line(byte);
        return {byte, static_cast<std::uint8_t>(1U << (hash >> 29 & 7) | 1U << (hash >> 32 & 7))};
    }

private:
    std::vector<std::uint8_t> bytes_;
};

}  // namespace chromawalk::walk
