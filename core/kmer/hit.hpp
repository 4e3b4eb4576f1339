#pragma once

#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

#include "chromawalk/core/kmer/kmer.hpp"

namespace chromawalk::kmer {

/// Consecutive k-mers of a sequence that are consecutive nodes of a path.
struct Hit {
    [[nodiscard]] Range nodes() const { return {lowest, lowest + kmers}; }
    [[nodiscard]] std::uint32_t end() const { return position + kmers; }

    /// Where the sequence has some of nodes().
    [[nodiscard]] Range positions_of(Range some) const {
        const std::uint64_t skipped =
            strand == Strand::forward ? some.begin - lowest : nodes().end - some.end;
        return {position + skipped, position + skipped + some.size()};
    }

    /// Its k-mers at some of its positions.
    [[nodiscard]] Hit part(Range positions) const {
        return {lowest + (strand == Strand::forward ? positions.begin - position : end() - positions.end),
                static_cast<std::uint32_t>(positions.begin), static_cast<std::uint16_t>(positions.size()),
                strand};
    }

    NodeId lowest;
    std::uint32_t position;  // of the first of them in the sequence
    std::uint16_t kmers;
    Strand strand;  // on the reverse strand, the first k-mer is the last node
};

/// Sorts the hits of one window by position, so that each k-mer is in one, and joins those that go on in the
/// next. Returns the ones that are left. Hits overlap where a k-mer is its own reverse complement.
[[nodiscard]] std::span<Hit> join(std::span<Hit> hits);

/// A piece of a sequence that is looked up on its own. Neighbours overlap by k - 1 letters.
struct Window {
    static constexpr std::uint32_t most_kmers = 1024;

    std::string_view letters;
    std::uint32_t position;  // in the sequence
};

/// Appends the windows of a sequence: one at least.
void add_windows(std::string_view sequence, unsigned k, std::vector<Window>& windows);

/// The hits of consecutive windows.
struct WindowHits {
    [[nodiscard]] std::size_t size() const { return kmers.size(); }

    [[nodiscard]] std::span<const Hit> of(Range windows) const {
        return std::span(hits).subspan(ends[windows.begin], ends[windows.end] - ends[windows.begin]);
    }

    void add(std::span<const Hit> of_window, std::uint32_t valid_kmers) {
        for (const Hit& hit : of_window) hits.push_back(hit);
        ends.push_back(hits.size());
        kmers.push_back(valid_kmers);
    }

    void append(const WindowHits& other);

    /// Keeps the memory.
    void clear() {
        hits.clear();
        ends.resize(1);
        kmers.clear();
    }

    std::vector<Hit> hits;
    std::vector<std::size_t> ends{0};
    std::vector<std::uint32_t> kmers;  // each window's positions with a valid k-mer, found or not
};

}  // namespace chromawalk::kmer
