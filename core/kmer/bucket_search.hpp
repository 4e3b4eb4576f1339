#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "chromawalk/core/kmer/graph.hpp"
#include "chromawalk/core/kmer/hit.hpp"
#include "chromawalk/core/kmer/minimizers.hpp"

namespace chromawalk::kmer {

/// Compares a sequence with the places in the text that the bucket of one of its minimizers names. A match is
/// followed along its path, 32 bases a step.
class BucketSearch {
public:
    /// An index has each k-mer once, so the first place is enough, unless that is what is to be verified.
    enum class Places : std::uint8_t { first, all };

    /// `text` has the blocks of the graph's text.
    BucketSearch(const Graph& graph, const BlockCache<PathBlock>& text, Places places)
        : text_(text),
          text_size_(text.blocking().total),
          spec_(graph.spec),
          m_(graph.shape.m),
          places_(places) {}

    void prefetch(const Bucket& bucket) const;

    /// Appends hits that cover all k-mers of `wanted` that the index has. They come in any order, may
    /// overlap, and may go on past it. Of a sorted bucket, returns the position that led to the first k-mer.
    std::optional<std::uint64_t> search(const Bases& sequence, SuperKmer wanted, const Bucket& bucket,
                                        std::vector<Hit>& hits) const;

    /// The match that starts within `wanted` and has its minimizer at `position` of the text.
    [[nodiscard]] std::optional<Hit> follow(const Bases& sequence, SuperKmer wanted,
                                            std::uint64_t position) const;

private:
    [[nodiscard]] const PathBlock& block_at(std::uint64_t position) const;
    std::optional<std::uint64_t> search_sorted(const Bases& sequence, SuperKmer wanted, const Bucket& bucket,
                                               std::vector<Hit>& hits) const;

    const BlockCache<PathBlock>& text_;
    std::uint64_t text_size_;
    KmerSpec spec_;
    unsigned m_;
    Places places_;
};

}  // namespace chromawalk::kmer
