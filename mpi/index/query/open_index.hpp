#pragma once

#include <cstdint>
#include <memory>

#include "chromawalk/mpi/index/query/tile_supply.hpp"

namespace chromawalk::mpi {

/// What a rank holds of an index while it answers reads, and can keep from one query to the next.
struct OpenIndex {
    /// Collective. The arguments must outlive it.
    OpenIndex(Job& job, const io::IndexFile& stored, const QueryPlan& chosen)
        : file(stored),
          plan(chosen),
          index(file.open(plan.limits)),
          lookup(make_lookup(job, file, index.graph, plan.graph, plan.tile_bytes)),
          supply(job, file, index, plan) {}

    /// Of the index's blocks.
    [[nodiscard]] std::uint64_t bytes_held() const {
        const annotation::LabelMatrix& labels = index.labels;
        return lookup->bytes_held() + index.rows.bytes() + labels.panels.blocks().bytes() +
               (labels.row_diff ? labels.row_diff->successors.bytes() : 0);
    }

    const io::IndexFile& file;
    const QueryPlan& plan;
    index::Index index;
    std::unique_ptr<Lookup> lookup;
    TileSupply supply;
};

}  // namespace chromawalk::mpi
