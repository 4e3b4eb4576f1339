#pragma once

#include <array>
#include <optional>
#include <vector>

#include "chromawalk/mpi/index/lookup/lookup.hpp"
#include "chromawalk/mpi/shuffle/slices.hpp"

namespace chromawalk::mpi {

/// Looks k-mers up in a graph that no rank holds, in three shuffles. Each super-k-mer goes to the rank that
/// has its minimizer's bucket; from there, with the bucket's positions, to each section of the text that has
/// some of them; and the hits return to their windows. The blocks of the graph are read in order, and only
/// where needed.
///
/// A rank has `turns` sections, and holds one of them for each thread and one more.
class RoutedLookup final : public Lookup {
public:
    RoutedLookup(Job& job, const kmer::Graph& graph, std::uint64_t turns, kmer::BucketSearch::Places places);

    /// Those that this rank may be asked for.
    [[nodiscard]] static Range own_buckets(const Cluster& cluster, const kmer::Graph& graph);

    void start(std::span<const kmer::Window> windows) override;
    void next(std::uint64_t most_hits, kmer::WindowHits& found) override;
    [[nodiscard]] std::uint64_t bytes_held() const override;

private:
    /// The low bits of a key are random, so that the copies of one super-k-mer can be cut into slices.
    static constexpr unsigned salt_bits = 16;

    struct SuperKmer {
        std::uint64_t salted_bucket;
        std::uint64_t window;  // among those of all ranks
        std::array<std::uint64_t, 4> bases;
        std::uint32_t position;  // in its sequence
        std::uint16_t length;
        std::uint16_t minimizer;

        [[nodiscard]] std::uint64_t key() const { return salted_bucket; }
    };

    struct FoundHit {
        std::uint64_t window;
        kmer::Hit hit;

        [[nodiscard]] std::uint64_t key() const { return window; }
    };

    struct Section {
        /// The cache's limit is a number of sections; each limits its own text.
        [[nodiscard]] static std::uint64_t bytes() { return 1; }

        BlockCache<kmer::PathBlock> text;
    };

    void split(std::span<const kmer::Window> windows, Shuffle<SuperKmer>& out);
    [[nodiscard]] std::uint64_t section_at(std::uint64_t position, std::uint64_t salt) const;
    void route(std::vector<SuperKmer> super_kmers, unsigned worker, ParcelShuffle& out) const;
    void compare(const Parcels& parcels, unsigned worker);
    [[nodiscard]] kmer::WindowHits collect(const Slice& slice) const;

    Job& job_;
    const kmer::Graph& graph_;
    kmer::BucketSearch::Places places_;
    std::uint64_t turns_;
    BlockCache<Section> sections_;

    Range windows_;                     // of this rank
    std::vector<std::uint32_t> kmers_;  // of each
    std::optional<Shuffle<FoundHit>> found_;
    std::optional<Slices> slices_;
    std::size_t next_slice_ = 0;
};

}  // namespace chromawalk::mpi
