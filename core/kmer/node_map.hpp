#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "chromawalk/core/kmer/hit.hpp"

namespace chromawalk::kmer {

/// Leads from the k-mers of a text to the nodes that they are in a graph.
class NodeMap {
public:
    struct Run {
        Hit hit;
        bool is_palindrome;  // then it has one k-mer, and its strand means nothing
    };

    /// Adds the hits of a window, which lies after those before it.
    void add(KmerSpec spec, const Window& window, std::span<const Hit> hits);

    /// Likewise one run.
    void add(const Run& run);

    [[nodiscard]] std::span<const Run> runs() const { return runs_; }

    /// Calls `visit(run)` for those of some k-mers that the graph has, in order.
    template <class Visit>
    void for_each(Range positions, Visit visit) const {
        if (positions.begin / stride >= first_runs_.size()) return;
        for (const Run& run : runs().subspan(first_runs_[positions.begin / stride])) {
            if (run.hit.position >= positions.end) return;
            if (run.hit.end() <= positions.begin) continue;
            visit(Run{run.hit.part(positions.overlap({run.hit.position, run.hit.end()})), run.is_palindrome});
        }
    }

private:
    static constexpr std::uint32_t stride = 32;

    std::vector<Run> runs_;
    std::vector<std::uint32_t> first_runs_;  // that end after every `stride`-th position
};

}  // namespace chromawalk::kmer
