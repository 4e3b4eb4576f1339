#include "chromawalk/mpi/index/build/graph/complete_graph.hpp"

#include <atomic>

#include "chromawalk/core/compaction/fragment.hpp"
#include "chromawalk/mpi/index/build/graph/row_writer.hpp"
#include "chromawalk/mpi/shuffle/slices.hpp"

namespace chromawalk::mpi {
namespace {

using annotation::LabelSet;

/// By first node. The tag is the size of the label set, so of several at one node the last counts.
void send_rows(Job& job, const BlockFiles& fragments, const io::IndexContent& content, ParcelShuffle& rows) {
    const kmer::KmerSpec spec = content.spec;
    if (job.cluster.is_root()) rows.push(0, {0, 0, {}});
    job.for_each_of_share(fragments.size(), [&](std::size_t block, unsigned worker) {
        annotation::LabelSets storage(content.labels);
        compaction::Fragment::for_each(
            fragments.read(fragments.directory({block, block + 1}).front()),
            [&](compaction::Fragment fragment) {
                const compaction::RunBases bases = fragment.run().bases();
                unsigned at = 0;
                storage.clear();
                fragment.run().for_each_row(storage, [&](unsigned kmers, LabelSet labels) {
                    for (const unsigned end = at + kmers; at < end; ++at) {
                        const kmer::NodeId node = spec.representative(bases.word<std::uint64_t>(at, spec.k));
                        rows.push(worker, {node, labels.size(), labels.words()});
                        if (node + 1 < content.nodes()) rows.push(worker, {node + 1, 0, {}});
                    }
                });
            });
    });
}

/// Calls `visit(first node, labels)` for each row, in order.
template <class Visit>
void for_each_row(const Parcels& parcels, Visit visit) {
    for (std::size_t i = 0; i < parcels.size(); ++i) {
        if (i + 1 < parcels.size() && parcels[i + 1].key == parcels[i].key) continue;
        visit(parcels[i].key, LabelSet(parcels[i].words, static_cast<std::uint32_t>(parcels[i].tag)));
    }
}

}  // namespace

std::vector<kmer::Tally> write_complete_graph(Job& job, const BlockFiles& fragments, bool with_last_edges,
                                              io::IndexContent& content, SharedFile& file) {
    ParcelShuffle sent(job, Sharding(job, content.nodes(), 16 * fragments.bytes()));
    send_rows(job, fragments, content, sent);

    const Slices slices(job, {&sent}, 5);
    std::atomic<std::uint64_t> kmers = 0;
    const std::vector<std::uint64_t> rows_before = slices.sums_before([&](const Slice& slice) {
        std::uint64_t rows = 0;
        std::uint64_t labelled = 0;
        for_each_row(sent.read(slice), [&](kmer::NodeId, LabelSet labels) {
            ++rows;
            labelled += labels.empty() ? 0 : 1;
        });
        kmers += labelled;
        return rows;
    });
    content.kmers = job.cluster.sum(kmers);
    content.rows = rows_before.back();

    Shuffle<Arc> no_edges(job, sent.sharding());
    RowWriter rows(job, content, with_last_edges ? &no_edges : nullptr);
    slices.consume([&](const Slice& slice, unsigned worker) {
        const Parcels parcels = sent.read(slice);
        RowWriter::Part part(rows, slice, rows_before[slice.index], worker);
        for_each_row(parcels, [&](kmer::NodeId node, LabelSet labels) {
            part.change_labels(labels);
            part.start_row(node);
            part.add_kmer(node);
        });
        part.finish();
    });
    return rows.write(file);
}

}  // namespace chromawalk::mpi
