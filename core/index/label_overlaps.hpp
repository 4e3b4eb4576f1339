#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "chromawalk/core/index/index.hpp"

namespace chromawalk::index {

/// Counts the k-mers that pairs of labels share, a block of labels against all others at a time.
///
/// Along a path, a label comes and goes far less often than it stays. So the paths are swept with running
/// totals of the block's k-mers, and another label only costs a vector subtraction where it comes and an
/// addition where it goes. Paths without a label of the block are skipped.
class LabelOverlaps {
public:
    static constexpr annotation::Label block_labels = 64;

    /// The k-mers that `other` shares with each label of a block.
    using Visit =
        std::function<void(annotation::Label other, std::span<const std::uint64_t, block_labels> shared)>;

    LabelOverlaps(const Index& index, const Workers& workers);

    [[nodiscard]] std::uint64_t kmers(annotation::Label label) const { return kmers_[label]; }
    [[nodiscard]] std::size_t block_count() const { return paths_of_block_.size(); }

    /// Visits, in ascending order, all labels that lie on a path with one of the block's.
    void count(std::size_t block, const Visit& visit) const;

private:
    /// After `kmers` more k-mers, the labels up to `changes_end` come or go.
    struct Step {
        std::uint64_t kmers;
        std::uint64_t changes_end;
    };

    /// Some consecutive paths.
    struct Part {
        std::vector<std::uint32_t> changes;  // twice a label, plus 1 if it comes
        std::vector<Step> steps{{0, 0}};
        std::vector<std::size_t> path_ends{1};  // in `steps`
    };

    struct PathRef {
        std::uint32_t part;
        std::uint32_t path;
    };

    [[nodiscard]] static Part read_part(const Index& index, Range nodes);

    template <class Count>
    void sweep(std::size_t block, const Visit& visit) const;

    std::vector<Part> parts_;
    std::vector<std::vector<PathRef>> paths_of_block_;
    std::vector<std::uint64_t> kmers_;
    std::uint64_t most_kmers_ = 0;
};

}  // namespace chromawalk::index
