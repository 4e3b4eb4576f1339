#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <map>
#include <string_view>
#include <vector>

#include "chromawalk/io/cohort/association_page.hpp"
#include "chromawalk/mpi/runtime/cluster.hpp"

namespace chromawalk::mpi {

/// The best patterns among those of one thread. What one of them drops is among nobody's best, so the merged
/// counts are complete.
class BestHits {
public:
    /// The lowest are the best. The rest of it tells patterns apart.
    using Rank = std::array<std::uint64_t, 3>;

    void add(const Rank& rank, const io::Association& association, std::string_view sequence,
             std::uint64_t kmers);
    void add(const BestHits& other);

    /// Collective. Those of all ranks, for the root.
    [[nodiscard]] std::vector<io::Hit> gather(Cluster& cluster) const;

private:
    static constexpr std::size_t most_hits = 40;

    void add(const Rank& rank, const io::Hit& hit);

    std::map<Rank, io::Hit> hits_;
};

}  // namespace chromawalk::mpi
