#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include "chromawalk/core/annotation/mutable_label_set.hpp"
#include "chromawalk/core/cache_line.hpp"
#include "chromawalk/core/compaction/labelled_run.hpp"

namespace chromawalk::compaction {

/// A junction is a (k-1)-mer, and its group a hash of its minimizer. A k-mer is sent to the groups of both of
/// its junctions, so one group sees all k-mers that meet at a junction, with all their labels.
using Group = std::uint32_t;

inline constexpr std::uint64_t group_count = std::uint64_t{1} << 32;

/// Takes a super-k-mer: a run whose junctions are of one group, but for those at its open ends.
using TakeSuperKmer = std::function<void(Group group, LabelledRun run)>;

/// Cuts a text into super-k-mers, as it is told how the labels change along it. The cost is per super-k-mer
/// and per change, and not per label of each k-mer. K-mers are named by the positions at which they start.
class alignas(unshared) SuperKmerSplitter {
public:
    SuperKmerSplitter(unsigned k, annotation::Label labels, TakeSuperKmer take);

    /// Starts at position 0 of a text, with the labels as they were. The last call must have been a skip.
    void assign(kmer::Bases text);

    /// Turns a label on or off.
    void flip(annotation::Label label) {
        labels_.flip(label);
        changes_.flip(label);
    }

    /// The k-mers from the current position up to `end` have the current labels, if there are any.
    void extend_to(std::uint64_t end);

    /// Passes on the run in the making, and moves to any position.
    void skip_to(std::uint64_t position);

    /// Some k-mers have a label `count` times, which is too few unless it turns up elsewhere too.
    void add_counted(Range kmers, annotation::Label label, std::uint16_t count);

private:
    /// A run in the making.
    struct Run {
        RunWriter writer;
        std::uint64_t end = 0;     // of its k-mers so far
        std::uint64_t border = 0;  // the k-mer by which its group is left, if it gets that far
        Group group = 0;
        bool enters = false;
    };

    template <class Labels>
    void extend(Run& run, std::uint64_t end, std::uint16_t count, Labels labels);
    void start(Run& run, annotation::LabelSet labels, bool enters);
    void finish(Run& run, bool leaves, std::uint16_t count);
    void find_minimizers(std::uint64_t junction);

    unsigned k_;
    unsigned m_;
    TakeSuperKmer take_;
    kmer::Bases text_;
    Range window_;                           // of junctions
    std::vector<std::uint32_t> minimizers_;  // of those, and of a run's length more
    annotation::MutableLabelSet labels_;
    annotation::MutableLabelSet changes_;  // since the last row
    Run run_;
    Run counted_;
};

}  // namespace chromawalk::compaction
