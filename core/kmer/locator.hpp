#pragma once

#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

#include "chromawalk/core/kmer/graph.hpp"

namespace chromawalk::kmer {

/// Consecutive k-mers of a sequence that are consecutive nodes of a path.
struct Hit {
    std::uint64_t position;  // of the first of them in the sequence
    Range nodes;
    Strand strand;  // on the reverse strand, the first k-mer is the last node
};

/// Finds the k-mers of sequences among the paths. After a look-up it follows the path, 32 bases a step.
/// One thread's: between calls it keeps its buffers, and the places of k-mers that were costly to find.
class alignas(64) Locator {
public:
    explicit Locator(const Graph& graph)
        : graph_(graph), k_(graph.paths.spec().k), m_(graph.dictionary ? graph.dictionary->shape().m : 0) {}

    /// Appends the hits in the order of the sequence, and returns how many of its positions hold a valid
    /// k-mer.
    std::uint64_t locate(std::string_view letters, std::vector<Hit>& hits);

private:
    /// A place where the text holds the current minimizer.
    struct Candidate {
        std::uint64_t position;
        Strand strand;
    };

    void locate_stretch(std::uint64_t offset, std::vector<Hit>& hits);
    void number_stretch(std::uint64_t offset, std::vector<Hit>& hits) const;
    void take_minimizer(std::uint64_t at);
    void add_candidate(std::uint64_t entry);
    void search_sorted_bucket(std::uint64_t kmer);
    [[nodiscard]] std::optional<Hit> look_up(std::uint64_t kmer, bool after_miss);
    [[nodiscard]] std::uint64_t hash_of(std::uint64_t kmer) const;
    [[nodiscard]] std::optional<Hit> take_shortcut(std::uint64_t kmer) const;
    [[nodiscard]] std::optional<Hit> follow(std::uint64_t kmer, std::uint64_t first, Strand strand) const;
    [[nodiscard]] std::uint64_t agreement(std::uint64_t at, std::uint64_t position, Strand strand,
                                          std::uint64_t limit) const;

    const Graph& graph_;
    unsigned k_;
    unsigned m_;

    std::vector<Code> codes_;
    Bases stretch_;
    std::vector<std::uint32_t> orders_;
    std::uint64_t minimizer_ = 0;  // its position in the stretch
    Range bucket_;
    std::optional<Strand> searched_;  // the side of the minimizer by which a sorted bucket was narrowed
    Range agreeing_;
    std::vector<Candidate> candidates_;

    // By a k-mer's hash: the hash's top 16 bits, 47 for where the text has the k-mer's first base, and one
    // for the strand. Empty until a sorted bucket is searched.
    std::vector<std::uint64_t> shortcuts_;
};

}  // namespace chromawalk::kmer
