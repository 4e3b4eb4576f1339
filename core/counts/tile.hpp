#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

#include "chromawalk/core/bits/coded_blocks.hpp"
#include "chromawalk/core/counts/span.hpp"

// The counts of 256 consecutive nodes, coded as docs/index-format.md describes. A label's code is a step
// function over the whole tile, whose value means nothing where the label lacks a node. A label whose counts
// are all 1, as an assembly's mostly are, has no code.
namespace chromawalk::counts {

inline constexpr unsigned tile_nodes = 256;

/// The relative error that a stored count may have.
struct Tolerance {
    static constexpr std::uint64_t one = 1'000'000;

    [[nodiscard]] Count least_for(Count count) const { return std::max<Count>(count - slack(count), 1); }
    [[nodiscard]] Count most_for(Count count) const {
        return count + std::min(slack(count), most_count - count);
    }
    [[nodiscard]] Count slack(Count count) const { return static_cast<Count>(count * millionths / one); }

    std::uint64_t millionths = 0;  // at most `one`
};

/// One thread's.
class TileEncoder {
public:
    explicit TileEncoder(Label labels) : label_width_(bits::width_below(labels)) {}

    /// Adds a label's spans, which ascend, to the tile in the making. Labels must ascend too. Returns the sum
    /// of the counts as they are stored.
    std::uint64_t add(std::span<const Span> spans, Tolerance tolerance);

    /// Appends the tile, and starts the next.
    void finish(bits::BitString& out);

private:
    struct Step {
        unsigned begin;
        Count count;
    };

    struct Entry {
        Label label;
        std::uint64_t end;  // in `codes_`
    };

    [[nodiscard]] std::uint64_t find_steps(std::span<const Span> spans, Tolerance tolerance);
    void append_steps();

    unsigned label_width_;
    std::vector<Step> steps_;
    std::vector<std::uint64_t> gaps_;
    std::vector<std::uint64_t> differences_;
    std::vector<Entry> entries_;
    bits::BitString codes_;
};

/// Goes through the counts of one label in a tile.
class StepReader {
public:
    /// `code` may be empty.
    explicit StepReader(bits::CodeReader code);

    /// Calls `visit(some of the nodes, their count)` for all. They must not lie before those of an earlier
    /// call.
    template <class Visit>
    void for_each(Range nodes, Visit visit) {
        for (; !nodes.empty(); nodes.begin = std::min(end_, nodes.end)) {
            while (end_ <= nodes.begin) next_step();
            visit(Range{nodes.begin, std::min(end_, nodes.end)}, static_cast<Count>(count_));
        }
    }

private:
    void find_end();
    void read_step();

    /// Like read_step(). Nearly every step lies within one word, and is then read without a branch.
    void next_step() {
        const std::uint64_t word = code_.peek();
        const bits::ShortGolomb difference(word >> 1, difference_order_);
        const bits::ShortGolomb gap(word >> 1 >> difference.bits % 64, gap_order_);
        const unsigned width = 1 + difference.bits + gap.bits;
        if (width > 64 || width > code_.bits_left()) [[unlikely]]
            return read_step();
        code_.skip(width);
        count_ += (difference.number ^ -(word & 1)) + (~word & 1);
        end_ += gap.number + 1;
    }

    bits::CodeReader code_;
    unsigned gap_order_ = 0;
    unsigned difference_order_ = 0;
    std::uint64_t count_ = 1;
    std::uint64_t end_ = 0;
};

/// A view of a stored tile.
class Tile {
public:
    Tile(bits::CodeReader code, Label labels);

    [[nodiscard]] StepReader steps_of(Label label) const;

private:
    [[nodiscard]] std::uint64_t field(std::uint64_t at, unsigned width) const {
        return code_.part({at, at + width}).read(width);
    }

    bits::CodeReader code_;  // from the directory on
    std::uint64_t entries_ = 0;
    unsigned label_width_;
    unsigned end_width_ = 0;
};

}  // namespace chromawalk::counts
