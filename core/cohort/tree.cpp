#include "chromawalk/core/cohort/tree.hpp"

#include <algorithm>
#include <cstddef>
#include <numeric>

namespace chromawalk::cohort {

// Follows a chain of nearest neighbours until two clusters are each other's, and joins those.
Tree average_linkage(Distances distances) {
    std::vector<std::uint32_t> clusters(distances.size());
    std::iota(clusters.begin(), clusters.end(), 0U);
    std::vector<double> sizes(clusters.size(), 1);
    std::vector<double> heights(clusters.size());
    std::vector<std::uint32_t> chain;
    Tree tree;
    while (clusters.size() > 1) {
        if (chain.size() < 2) chain = {clusters[0]};
        const std::uint32_t last = chain.back();
        // In a tie the chain turns back, or it would go round for ever.
        const std::uint32_t before = chain.size() > 1 ? chain[chain.size() - 2] : clusters[1];
        std::uint32_t nearest = before;
        for (const std::uint32_t other : clusters) {
            if (other != last && distances[last][other] < distances[last][nearest]) nearest = other;
        }
        if (chain.size() == 1 || nearest != before) {
            chain.push_back(nearest);
            continue;
        }
        chain.resize(chain.size() - 2);

        const std::uint32_t kept = std::min(last, nearest);
        const std::uint32_t absorbed = std::max(last, nearest);
        // Rounding must not put a join below those of its parts.
        heights[kept] = std::max({distances[kept][absorbed], heights[kept], heights[absorbed]});
        tree.push_back({kept, absorbed, heights[kept]});
        std::erase(clusters, absorbed);
        sizes[kept] += sizes[absorbed];
        const double share = sizes[absorbed] / sizes[kept];
        for (const std::uint32_t other : clusters) {
            double& distance = distances[kept][other];
            distances[other][kept] = distance += share * (distances[absorbed][other] - distance);
        }
    }
    std::ranges::stable_sort(tree, {}, &Join::distance);
    return tree;
}

}  // namespace chromawalk::cohort
