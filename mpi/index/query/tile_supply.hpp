#pragma once

#include <cstdint>
#include <deque>
#include <optional>
#include <span>
#include <vector>

#include "chromawalk/core/query/tile_builder.hpp"
#include "chromawalk/core/query/tile_cache.hpp"
#include "chromawalk/mpi/index/query/query_plan.hpp"
#include "chromawalk/mpi/index/query/tile_spill.hpp"

namespace chromawalk::mpi {

/// Fills a bounded cache with the tiles that hits need. A rank decodes them itself, or asks the one rank that
/// is to decode them: of a sharded index, the one that has their rows.
class TileSupply {
public:
    TileSupply(Job& job, const io::IndexFile& file, const index::Index& index, const QueryPlan& plan);

    [[nodiscard]] bool is_collective() const { return fetched_.has_value(); }

    /// Gets the tiles of as many of the first `hits` as the cache can hold together, and returns their
    /// number: one at least, if there is one.
    std::size_t admit(std::span<const kmer::Hit> hits);

    [[nodiscard]] const query::TileCache& tiles() const {
        return fetched_ ? fetched_->cache : decoded_.cache;
    }

private:
    using Blocks = std::vector<std::uint64_t>;

    /// A block's size shows only once it is decoded, so blocks come in waves that end at a number of bytes.
    struct Store {
        [[nodiscard]] std::uint64_t wave_bytes() const { return most_bytes / 6; }

        query::TileCache cache;
        std::uint64_t most_bytes;
    };

    [[nodiscard]] bool is_decoded(std::uint64_t block) const {
        return spill_.has(block) || !decoded_.cache.block(block).empty();
    }

    void decode_ahead(std::span<const kmer::Hit> hits);
    void decode(const Blocks& wanted);
    void fetch(const Blocks& wanted);
    [[nodiscard]] std::size_t owner_of(std::uint64_t block) const;

    Job& job_;
    std::deque<query::TileBuilder> builders_;
    std::uint64_t own_bytes_;  // for the next two
    TileSpill spill_;
    Store decoded_;
    std::optional<Store> fetched_;
    Blocks first_of_rank_;       // if the index is sharded
    std::uint64_t block_bytes_;  // the mean of the last wave
};

}  // namespace chromawalk::mpi
