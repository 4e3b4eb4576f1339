#pragma once

#include <cstdint>

#include "chromawalk/core/coordinates/way.hpp"
#include "chromawalk/core/index/index.hpp"
#include "chromawalk/core/kmer/node_map.hpp"
#include "chromawalk/mpi/shuffle/shuffle.hpp"
#include "chromawalk/mpi/store/shared_file.hpp"

namespace chromawalk::mpi {

/// Collects the steps of all records, and writes their ways and the postings of those.
class WayWriter {
public:
    /// `steps` is a guess.
    WayWriter(Job& job, std::uint64_t letters, std::uint64_t steps);

    /// Adds a step whose nodes are positions of `map`. For any thread.
    void add(const coordinates::Step& step, const kmer::NodeMap& map, unsigned worker);

    /// Collective.
    void write(const index::Index& index, SharedFile& file);

private:
    struct ByBlock {
        coordinates::Step step;

        [[nodiscard]] std::uint64_t key() const { return step.position / coordinates::block_positions; }
    };

    Job& job_;
    std::uint64_t blocks_;
    Shuffle<ByBlock> steps_;
};

}  // namespace chromawalk::mpi
