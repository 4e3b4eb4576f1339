#include "chromawalk/mpi/index/build/layers/relation_sharding.hpp"

#include <algorithm>
#include <numeric>
#include <utility>
#include <vector>

#include "chromawalk/core/index/row_cursor.hpp"

namespace chromawalk::mpi {

// The weights are the sizes of some rows, evenly spaced.
Sharding sharding_by_relations(Job& job, const index::Index& index, std::uint64_t key_nodes,
                               std::uint64_t bytes) {
    const Range all{0, index.node_count()};
    std::vector<std::uint64_t> before(std::min<std::uint64_t>(all.size(), 512 + 32 * job.cluster.size()) + 1);
    const Range samples{0, before.size() - 1};
    const Range own = job.cluster.share(samples);
    std::vector<Range> nodes;
    nodes.reserve(own.size());
    for (std::uint64_t sample = own.begin; sample < own.end; ++sample)
        nodes.push_back(all.part(sample, samples.size()).block(0, 1));
    index::RowCursor row(index);
    row.start(std::move(nodes));
    for (std::uint64_t sample = own.begin; row.next(); ++sample) before[sample + 1] = row.labels().size();
    job.cluster.sum(before);
    std::partial_sum(before.begin(), before.end(), before.begin());

    constexpr std::uint64_t fine = 1U << 10;
    return {job, divide_up(all.size(), key_nodes), bytes, [&](std::uint64_t key) {
                if (key * key_nodes >= all.end) return fine * before.back();
                const std::uint64_t at = all.part_of(key * key_nodes, fine * samples.size());
                return (fine - at % fine) * before[at / fine] + at % fine * before[at / fine + 1];
            }};
}

}  // namespace chromawalk::mpi
