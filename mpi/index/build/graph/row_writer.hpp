#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "chromawalk/core/kmer/digest.hpp"
#include "chromawalk/mpi/index/build/graph/last_edges.hpp"
#include "chromawalk/mpi/index/build/graph/segment_pieces.hpp"
#include "chromawalk/mpi/index/build/row_file.hpp"

namespace chromawalk::mpi {

/// Takes the rows of the slices of a pass over the nodes, and sums up each label's k-mers on the way.
class RowWriter {
public:
    /// The rows of one slice. It is told the labels of its first k-mer, and then how they change.
    class Part {
    public:
        Part(RowWriter& writer, const Slice& slice, annotation::RowId first_row, unsigned worker);

        /// The k-mers that follow have `labels`, which must stay valid until the next call has ended.
        /// `change` is their difference from the labels before, where that is at hand.
        void change_labels(annotation::LabelSet labels,
                           std::optional<annotation::LabelSet> change = std::nullopt);

        /// Starts a row with the labels of the last change, which no other row may have used.
        void start_row(kmer::NodeId node);

        template <class Word>
        void add_kmer(Word representative) {
            passed_.add(representative);
        }

        /// Copies the current labels, so that the caller may free them.
        void keep_labels();

        void finish();

    private:
        RowWriter& writer_;
        const Slice& slice_;
        unsigned worker_;
        RowPieces::Part rows_;
        std::vector<kmer::NodeId> starts_;
        kmer::Tally passed_;
        annotation::LabelSet labels_;
        annotation::LabelSet change_;
        annotation::LabelSets changes_;
        annotation::LabelSets kept_;
    };

    /// `content` must have its nodes, rows and labels. With `last_edges`, write() also writes
    /// work::last_rows.
    RowWriter(Job& job, const io::IndexContent& content, Shuffle<Arc>* last_edges);

    /// Collective. Returns each label's tally.
    [[nodiscard]] std::vector<kmer::Tally> write(SharedFile& file);

private:
    Job& job_;
    annotation::Label labels_;
    RowPieces rows_;
    SegmentPieces segments_;
    Shuffle<Arc>* last_edges_;
    std::optional<Shuffle<RowStart>> starts_;
    std::vector<std::vector<kmer::Tally>> tallies_;  // of each worker
};

}  // namespace chromawalk::mpi
