#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "chromawalk/core/annotation/label_set.hpp"

// How often each label has each k-mer. Counts change little along a path, so they are handled as spans.
namespace chromawalk::counts {

using annotation::Label;
using Count = std::uint32_t;

/// Stands for itself and for all larger counts.
inline constexpr Count most_count = ~Count{0};

/// Consecutive k-mers of a tile, which a label has equally often.
struct Span {
    Label label;
    Count count;
    std::uint16_t begin;
    std::uint16_t end;
    bool is_from_index = false;  // then --min-count does not apply

    friend bool operator==(const Span&, const Span&) = default;
};

/// Adds up the spans of a tile. One thread's.
class SpanSum {
public:
    static constexpr unsigned most_kmers = 1U << 11;

    /// Replaces spans that overlap by maximal ones that do not, in order of label and position.
    void operator()(std::vector<Span>& spans);

private:
    struct Change {
        std::int64_t count;
        std::int64_t from_index;
    };

    void add_change(unsigned at, Change change);
    void sum_changes(Label label);

    // Both are zero between labels.
    std::vector<Change> changes_ = std::vector<Change>(most_kmers + 1);
    std::array<std::uint64_t, most_kmers / 64 + 1> is_changed_{};

    std::vector<Span> sums_;
};

}  // namespace chromawalk::counts
