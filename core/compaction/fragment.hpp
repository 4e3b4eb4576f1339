#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "chromawalk/core/compaction/labelled_run.hpp"

namespace chromawalk::compaction {

/// The most fragments of a block.
inline constexpr std::uint64_t block_fragments = 1U << 10;

/// A view of a piece of a path. At an open end the path goes on in the one other fragment that has an open
/// end with the same k-mer.
///
/// Where paths are cut into fragments depends on the memory, so their order and direction must not depend on
/// that. They follow from each path's *leader*: its k-mer of the least order, and among those of the least
/// hash.
///
/// Its words are the leader's order; the leader's index, and from bit 8 on the number of marks; the marks;
/// the run.
class Fragment {
public:
    /// For `--successor last`: what a k-mer has to do with the last outgoing edge of a row.
    struct Mark {
        enum class Kind : std::uint8_t { leaves_backwards, leaves_forwards, is_target };

        std::uint16_t index;
        Kind kind;
        std::uint8_t letter;  // that the edge adds
    };

    explicit Fragment(const std::uint32_t* words) : words_(words) {}

    static void append(std::uint32_t order, unsigned leader, std::span<const Mark> marks, LabelledRun run,
                       std::vector<std::uint32_t>& words) {
        words.push_back(order);
        words.push_back(leader | static_cast<std::uint32_t>(marks.size()) << 8);
        for (const Mark mark : marks) words.push_back(std::bit_cast<std::uint32_t>(mark));
        words.insert(words.end(), run.words().begin(), run.words().end());
    }

    /// Calls `visit(fragment)` for those that stand one after the other in `words`.
    template <class Visit>
    static void for_each(std::span<const std::uint32_t> words, Visit visit) {
        for (const std::uint32_t* at = words.data(); at != words.data() + words.size();) {
            const Fragment fragment(at);
            at = fragment.run().words().data() + fragment.run().words().size();
            visit(fragment);
        }
    }

    /// Ascends with the leader's first label and then with its number of labels. So paths with like labels
    /// become neighbours, and RowDiff stores little for them.
    [[nodiscard]] std::uint32_t order() const { return words_[0]; }
    [[nodiscard]] unsigned leader() const { return words_[1] & 255; }

    [[nodiscard]] unsigned mark_count() const { return words_[1] >> 8; }
    [[nodiscard]] Mark mark(unsigned index) const { return std::bit_cast<Mark>(words_[2 + index]); }

    [[nodiscard]] LabelledRun run() const { return LabelledRun(words_ + 2 + mark_count()); }
    [[nodiscard]] std::uint64_t bytes() const { return 4 * (2 + mark_count() + run().words().size()); }

private:
    const std::uint32_t* words_;
};

}  // namespace chromawalk::compaction
