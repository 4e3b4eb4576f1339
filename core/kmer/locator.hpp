#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "chromawalk/core/cache_line.hpp"
#include "chromawalk/core/interleave.hpp"
#include "chromawalk/core/kmer/bucket_search.hpp"

namespace chromawalk::kmer {

/// Finds the k-mers of sequences among the paths, loading the blocks of the graph that it needs. It works on
/// several windows at once, to overlap their cache misses.
/// One thread's: between calls it keeps its buffers, and the places of k-mers that were costly to find.
class alignas(unshared) Locator {
public:
    explicit Locator(const Graph& graph)
        : graph_(graph), search_(graph, graph.text, BucketSearch::Places::first) {}

    void locate(std::span<const Window> windows, WindowHits& out);

private:
    /// The work on one window.
    struct Lane {
        std::vector<Code> codes;
        Bases stretch;
        std::vector<std::uint32_t> orders;
        std::vector<Hit> hits;
    };

    struct Result {
        Range hits;  // in `hits_`
        std::uint32_t kmers;
    };

    [[nodiscard]] Interleaved run(Lane& lane, std::span<const Window> windows);
    void number_kmers(Lane& lane) const;
    [[nodiscard]] std::uint64_t& shortcut_of(const Lane& lane, SuperKmer wanted);
    [[nodiscard]] bool take_shortcut(Lane& lane, SuperKmer wanted);

    const Graph& graph_;
    BucketSearch search_;
    std::array<Lane, 8> lanes_;
    std::size_t next_window_ = 0;
    std::vector<Result> results_;
    std::vector<Hit> hits_;

    // By a k-mer's hash: where the text has its minimizer. Empty until a sorted bucket is searched.
    std::vector<std::uint64_t> shortcuts_;
};

/// Appends the hits of all windows, with a locator for each worker.
void locate(std::span<const Window> windows, std::span<Locator> locators, const Workers& workers,
            WindowHits& out);

}  // namespace chromawalk::kmer
