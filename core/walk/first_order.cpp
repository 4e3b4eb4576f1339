#include <algorithm>
#include <array>

#include "chromawalk/core/walk/kernels.hpp"

namespace chromawalk::walk {
namespace {

template <bool Weighted>
void walk_group(const Law& law, const ArcFilter&, Range walks, std::span<Node> rows) {
    // Rows are often a power of two apart, and would evict each other if each step went straight to its own.
    constexpr std::size_t tile_steps = 16;
    std::array<std::array<Node, tile_steps>, lanes> tile;
    std::array<CounterRng, lanes> rng;
    std::array<Node, lanes> at;
    std::array<ArcSampler::Pick, lanes> picks;
    const ArcSampler& sampler = law.sampler();
    const std::size_t length = law.plan().length;

    for (std::size_t lane = 0; lane < walks.size(); ++lane) {
        const Walker walker = law.start(walks.begin + lane, 0);
        rng[lane] = walker.rng;
        rows[lane * length] = at[lane] = walker.at;
    }
    for (std::size_t first = 1; first < length; first += tile_steps) {
        const std::size_t steps = std::min(tile_steps, length - first);
        for (std::size_t step = 0; step < steps; ++step) {
            for (std::size_t lane = 0; lane < walks.size(); ++lane) {
                const Range arcs = at[lane] == no_node ? Range{} : law.graph().arcs_of(at[lane]);
                if (arcs.empty()) [[unlikely]] {
                    at[lane] = no_node;
                } else {
                    picks[lane] = sampler.pick(Weighted, arcs, rng[lane].bits(first + step, 0));
                }
            }
            for (std::size_t lane = 0; lane < walks.size(); ++lane) {
                if (at[lane] != no_node) [[likely]] {
                    at[lane] = sampler.target(Weighted, at[lane], picks[lane]);
                    sampler.prefetch_arcs(at[lane]);
                }
                tile[lane][step] = at[lane];
            }
        }
        for (std::size_t lane = 0; lane < walks.size(); ++lane) {
            std::copy_n(tile[lane].begin(), steps, &rows[lane * length + first]);
        }
    }
}

}  // namespace

GroupKernel first_order_kernel(bool weighted) {
    return weighted ? walk_group<true> : walk_group<false>;
}

}  // namespace chromawalk::walk
