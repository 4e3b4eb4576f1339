#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <mutex>
#include <span>
#include <variant>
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

    /// Where the changes along the paths are kept, which may be a file. One thread appends at a time; later,
    /// many read.
    struct Storage {
        std::function<void(std::span<const std::byte> bytes)> append;
        std::function<void(std::uint64_t offset, std::span<std::byte> out)> read;
    };

    /// The k-mers that other labels share with each label of a block.
    class Counts {
    public:
        /// The labels that lie on a path with one of the block's, ascending.
        [[nodiscard]] std::span<const annotation::Label> others() const { return others_; }

        /// For one of those.
        [[nodiscard]] std::array<std::uint64_t, block_labels> of(annotation::Label other) const;
        [[nodiscard]] std::uint64_t of(annotation::Label other, annotation::Label lane) const;

    private:
        friend LabelOverlaps;

        template <class Count>
        struct alignas(64) Lanes : std::array<Count, block_labels> {};

        std::vector<annotation::Label> others_;
        std::vector<std::uint32_t> slots_;  // by label
        std::variant<std::vector<Lanes<std::uint32_t>>, std::vector<Lanes<std::uint64_t>>> sums_;
    };

    LabelOverlaps(const Index& index, const Workers& workers, Storage storage);

    /// About the most memory of a thread, for an index of so many labels and k-mers.
    [[nodiscard]] static std::uint64_t bytes_for(annotation::Label labels, std::uint64_t kmers);

    [[nodiscard]] std::uint64_t kmers(annotation::Label label) const { return kmers_[label]; }
    [[nodiscard]] std::size_t block_count() const { return divide_up(kmers_.size(), block_labels); }

    [[nodiscard]] Counts count(std::size_t block) const;

private:
    class PartWriter;

    /// Where three arrays of some consecutive paths start in the storage, in words. The paths, as steps: a
    /// number of k-mers, the number of changes after them, and for each twice its label, plus 1 if that
    /// comes. For each block in turn, the ranges of those words that hold its paths. For each block, where
    /// its ranges start; and the end.
    struct Part {
        std::uint64_t steps;
        std::uint64_t ranges;
        std::uint64_t bounds;
    };

    [[nodiscard]] std::uint64_t store(std::span<const std::uint32_t> words);
    void load(std::uint64_t first, std::size_t count, std::vector<std::uint32_t>& words) const;

    template <class Count>
    void sweep(std::size_t block, Counts& counts) const;

    Storage storage_;
    std::mutex mutex_;  // for the next three, while it is made
    std::uint64_t words_ = 0;
    std::vector<Part> parts_;
    std::vector<std::uint64_t> kmers_;
    std::uint64_t most_kmers_ = 0;
};

}  // namespace chromawalk::index
