#include "chromawalk/mpi/index/build/graph/path_writer.hpp"

#include <algorithm>

#include "chromawalk/core/radix_sort.hpp"
#include "chromawalk/mpi/index/build/graph/row_writer.hpp"
#include "chromawalk/mpi/index/build/work_files.hpp"
#include "chromawalk/mpi/shuffle/slices.hpp"

namespace chromawalk::mpi {
namespace {

using annotation::LabelSet;
using PlacedRun = RunShuffle<AtNode>::Entry;

/// The rows that start among the k-mers that a run has been sent for.
std::uint64_t count_rows(const PlacedRun& placed, annotation::Label labels) {
    const AtNode head = placed.head;
    const compaction::LabelledRun run = placed.run;
    const std::uint64_t first = head.first;
    const Range inner{first + head.starts_path, first + head.count};
    std::uint64_t rows = head.starts_path;
    unsigned end = 0;
    run.for_each_stored_row(labels, [&](unsigned kmers, LabelSet, bool) {
        end += kmers;
        if (end < run.kmers() && inner.contains(head.is_reversed != 0 ? run.kmers() - end : end)) ++rows;
    });
    return rows;
}

/// Goes through the runs of one slice, in the order of their nodes.
template <class Word>
class SliceWriter {
public:
    /// `shift` leads from the slice's first node to its place in the text.
    SliceWriter(const io::IndexContent& content, std::uint64_t shift, RowWriter::Part& rows)
        : spec_(content.spec), shift_(shift), rows_(rows), decoded_(content.labels) {}

    void add(const PlacedRun& placed) {
        const auto [head, run] = placed;
        const compaction::RunBases bases =
            head.is_reversed != 0 ? run.bases().reverse_complement(run.kmers() + spec_.k - 1) : run.bases();
        decode(run, head.is_reversed != 0);
        const Range sent{head.first, std::uint64_t{head.first} + head.count};
        Range kmers;
        for (const Row& row : run_rows_) {
            kmers = {kmers.end, kmers.end + row.kmers};
            if (kmers.end <= sent.begin || kmers.begin >= sent.end) continue;
            const std::uint64_t first = std::max(kmers.begin, sent.begin);
            if (head.starts_path != 0 && first == sent.begin) {
                rows_.change_labels(row.labels);
                rows_.start_row(head.node);
            } else {
                if (text.empty() && first == sent.begin)
                    rows_.change_labels(first == kmers.begin ? (&row - 1)->labels : row.labels);
                if (first == kmers.begin) {
                    rows_.change_labels(row.labels, row.change);
                    rows_.start_row(head.node + first - sent.begin);
                }
            }
            for (auto at = static_cast<unsigned>(first); at < std::min(kmers.end, sent.end); ++at)
                rows_.add_kmer(spec_.representative(bases.word<Word>(at, spec_.k)));
        }
        spell(head, bases);
    }

    bits::BitString text;
    bits::BitString kmer_starts;
    std::vector<std::uint64_t> path_starts;

private:
    struct Row {
        unsigned kmers;
        LabelSet labels;
        std::optional<LabelSet> change;  // from the row before
    };

    void decode(compaction::LabelledRun run, bool is_reversed) {
        constexpr std::size_t most_decoded = 128;
        if (decoded_.size() >= most_decoded) {
            rows_.keep_labels();
            decoded_.clear();
        }
        run_rows_.clear();
        run.for_each_stored_row(decoded_.label_count(), [&](unsigned kmers, LabelSet set, bool is_change) {
            run_rows_.push_back(is_change
                                    ? Row{kmers, decoded_.add_difference(run_rows_.back().labels, set), set}
                                    : Row{kmers, set, {}});
        });
        if (!is_reversed) return;
        for (std::size_t i = 1; i < run_rows_.size(); ++i) run_rows_[i - 1].change = run_rows_[i].change;
        std::ranges::reverse(run_rows_);
    }

    void spell(AtNode head, const compaction::RunBases& bases) {
        const unsigned overlap = spec_.k - 1;
        if (head.starts_path != 0) {
            path_starts.push_back(head.node + shift_ + overlap * path_starts.size());
            if (head.node > 0) kmer_starts.append_zeros(overlap);  // the end of the path before
        }
        const unsigned end = head.first + head.count + overlap;
        for (unsigned at = head.first + (head.starts_path != 0 ? 0 : overlap); at < end; at += 32)
            text.append(bases.forward(at), 2 * std::min(end - at, 32U));
        kmer_starts.append(~std::uint64_t{0}, head.count);
    }

    kmer::KmerSpec spec_;
    std::uint64_t shift_;
    RowWriter::Part& rows_;
    annotation::LabelSets decoded_;
    std::vector<Row> run_rows_;
};

}  // namespace

std::vector<kmer::Tally> write_paths(Job& job, NodeOrder& order, bool with_last_edges,
                                     io::IndexContent& content, SharedFile& file) {
    const Slices slices(job, {&order.runs});
    std::vector<std::uint64_t> path_counts(slices.size());
    const std::vector<std::uint64_t> rows_before = slices.sums_before([&](const Slice& slice) {
        const std::vector<std::uint32_t> records = order.runs.read(slice);
        std::uint64_t rows = 0;
        for (const PlacedRun& placed : RunShuffle<AtNode>::entries_of(records)) {
            rows += count_rows(placed, content.labels);
            path_counts[slice.index] += placed.head.starts_path;
        }
        return rows;
    });
    const std::vector<std::uint64_t> paths_before =
        slices.sums_before([&](const Slice& slice) { return path_counts[slice.index]; });
    content.kmers = order.nodes;
    content.paths = paths_before.back();
    content.rows = rows_before.back();

    const unsigned overlap = content.spec.k - 1;
    Pieces texts(job);
    Pieces kmer_starts(job);
    SegmentPieces path_starts(job, {content.text_size(), content.paths});
    RowWriter rows(job, content, with_last_edges ? &order.last_edges : nullptr);
    slices.consume([&](const Slice& slice, unsigned worker) {
        const std::vector<std::uint32_t> records = order.runs.read(slice);
        std::vector<PlacedRun> runs = RunShuffle<AtNode>::entries_of(records);
        radix_sort(runs, [](const PlacedRun& placed) { return placed.head.key(); });
        const std::uint64_t shift = overlap * paths_before[slice.index];
        RowWriter::Part part(rows, slice, rows_before[slice.index], worker);
        content.spec.with_word([&]<class Word>(Word) {
            SliceWriter<Word> writer(content, shift, part);
            for (std::size_t i = 0; i < runs.size(); ++i) {
                RunShuffle<AtNode>::prefetch_ahead(runs, i);
                writer.add(runs[i]);
            }
            part.finish();
            if (slice.keys.end == content.kmers) writer.kmer_starts.append_zeros(overlap);
            texts.add(slice.index, writer.text);
            kmer_starts.add(slice.index, writer.kmer_starts);
            path_starts.add(
                slice.index,
                {slice.keys.begin + shift, slice.keys.end + shift + overlap * writer.path_starts.size()},
                writer.path_starts);
        });
    });
    file.add(io::datasets::text, texts);
    file.add(work::kmer_starts, kmer_starts);
    path_starts.write(file, io::datasets::path_starts);
    return rows.write(file);
}

}  // namespace chromawalk::mpi
