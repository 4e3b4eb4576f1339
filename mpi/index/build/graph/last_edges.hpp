#pragma once

#include <cstdint>

#include "chromawalk/core/hash.hpp"
#include "chromawalk/core/kmer/kmer.hpp"
#include "chromawalk/mpi/shuffle/shuffle.hpp"
#include "chromawalk/mpi/store/shared_file.hpp"

// For `--successor last`: from the marks of fragments to the row into which each row's last outgoing edge
// leads.
namespace chromawalk::mpi {

/// Says that an edge leads from `node` to `kmer`, or else that `kmer` is `node`.
struct EdgeEnd {
    static constexpr std::uint64_t keys = std::uint64_t{1} << 32;

    Uint128 kmer;
    kmer::NodeId node;
    bool is_target;

    [[nodiscard]] std::uint64_t key() const { return mix(kmer) >> 32; }
};

/// An edge between two nodes or rows, on its way to the owner of `at`.
struct Arc {
    std::uint64_t at;
    std::uint64_t other;

    [[nodiscard]] std::uint64_t key() const { return at; }
};

struct RowStart {
    kmer::NodeId node;

    [[nodiscard]] std::uint64_t key() const { return node; }
};

/// Collective.
void join_edge_ends(Job& job, Shuffle<EdgeEnd>& ends, Shuffle<Arc>& edges);

/// Collective. `edges` leave the last nodes of rows.
void write_last_rows(Job& job, Shuffle<RowStart>& starts, Shuffle<Arc>& edges, SharedFile& file);

}  // namespace chromawalk::mpi
