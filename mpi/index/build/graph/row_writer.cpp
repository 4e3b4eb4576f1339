#include "chromawalk/mpi/index/build/graph/row_writer.hpp"

#include "chromawalk/mpi/index/tallies.hpp"

namespace chromawalk::mpi {

using annotation::LabelSet;

RowWriter::Part::Part(RowWriter& writer, const Slice& slice, annotation::RowId first_row, unsigned worker)
    : writer_(writer),
      slice_(slice),
      worker_(worker),
      rows_(writer.rows_, slice.index, first_row),
      changes_(writer.labels_),
      kept_(writer.labels_) {}

// While a label is on, its tally is what had passed when it came, less its sum so far. One formula so serves
// for coming and going, and a label costs nothing while it stays.
void RowWriter::Part::change_labels(LabelSet labels, std::optional<LabelSet> change) {
    changes_.clear();
    change_ = change ? *change : changes_.add_difference(labels_, labels);
    labels_ = labels;
    kmer::Tally* tallies = writer_.tallies_[worker_].data();
    change_.for_each([tallies, passed = passed_](annotation::Label label) {
        tallies[label] = {passed.kmers - tallies[label].kmers, passed.hashes - tallies[label].hashes};
    });
}

void RowWriter::Part::start_row(kmer::NodeId node) {
    rows_.add(labels_, change_);
    starts_.push_back(node);
    if (writer_.starts_) writer_.starts_->push(worker_, {node});
}

void RowWriter::Part::keep_labels() {
    annotation::LabelSets copy(writer_.labels_);
    labels_ = copy.add(labels_);
    kept_ = std::move(copy);
}

void RowWriter::Part::finish() {
    change_labels({});
    rows_.flush();
    writer_.segments_.add(slice_.index, slice_.keys, starts_);
}

RowWriter::RowWriter(Job& job, const io::IndexContent& content, Shuffle<Arc>* last_edges)
    : job_(job),
      labels_(content.labels),
      rows_(job),
      segments_(job, {content.nodes(), content.rows}),
      last_edges_(last_edges),
      tallies_(job.workers.count(), std::vector<kmer::Tally>(content.labels)) {
    if (last_edges != nullptr) starts_.emplace(job, last_edges->sharding());
}

std::vector<kmer::Tally> RowWriter::write(SharedFile& file) {
    rows_.write(file);
    segments_.write(file, io::datasets::row_starts);
    if (starts_) write_last_rows(job_, *starts_, *last_edges_, file);
    return sum_tallies(job_.cluster,
                       std::vector<std::span<const kmer::Tally>>(tallies_.begin(), tallies_.end()));
}

}  // namespace chromawalk::mpi
