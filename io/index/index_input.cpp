#include "chromawalk/io/index/index_input.hpp"

#include <limits>
#include <optional>
#include <vector>

#include "chromawalk/core/index/row_chunk.hpp"
#include "chromawalk/io/index/stored_panels.hpp"

namespace chromawalk::io {
namespace {

class IndexInput final : public InputReader {
public:
    IndexInput(const Inputs& inputs, const Input& part, const LabelNumbers& numbers)
        : file_(part.path),
          paths_(file_.load_paths()),
          rows_(file_.load_rows()),
          matrix_(file_.undo_differences(std::make_unique<StoredPanels>(file_))),
          left_(part.nodes),
          since_(file_.content().labels),
          changes_(file_.content().labels) {
        for (const std::string& name : file_.load_names()) {
            const bool dropped = inputs.dropped_labels.contains(name);
            labels_.push_back(dropped ? std::nullopt : std::optional(numbers(name, labels_.size())));
        }
    }

    bool read(SequenceBatch& batch, std::size_t bytes) override {
        while (batch.bytes() < bytes) {
            if (!stretches_.empty()) {
                spell(stretches_.back(), batch);
                stretches_.pop_back();
            } else if (chunk_ && next_row_ < chunk_->parts.size()) {
                take_row();
            } else if (!left_.empty()) {
                file_.store().with_context([&] { load_chunk(); });
            } else {
                return false;
            }
        }
        return true;
    }

private:
    struct Stretch {
        annotation::Label label;
        Range nodes;
    };

    void load_chunk() {
        constexpr std::uint64_t most_nodes = 1U << 19;
        chunk_.reset();
        chunk_.emplace(rows_, *matrix_, left_.block(0, paths_.is_complete() ? left_.size() : most_nodes));
        next_row_ = 0;
        const Range nodes = chunk_->nodes;
        left_.begin = nodes.end;
        if (paths_.is_complete()) return;
        text_start_ = paths_.at_node(nodes.begin).position_of(nodes.begin);
        const std::uint64_t text_end = paths_.text_of(paths_.at_node(nodes.end - 1), nodes).end;
        text_ = kmer::Bases(file_.store().read_bits(datasets::text, {2 * text_start_, 2 * text_end}))
                    .letters({0, text_end - text_start_});
    }

    /// Starts the stretches of the labels that the row gains, and ends those of the labels that the next one
    /// lacks.
    void take_row() {
        const std::size_t row = next_row_++;
        const Range nodes = chunk_->parts[row];
        const annotation::LabelSet labels = chunk_->labels[row];
        path_ = paths_.at_node(nodes.begin, path_);
        if (row == 0 || nodes.begin == path_.nodes.begin) {
            labels.for_each([&](annotation::Label label) { since_[label] = nodes.begin; });
        }
        const bool goes_on = next_row_ < chunk_->parts.size() && nodes.end < path_.nodes.end;
        changes_.clear();
        changes_.add_difference(labels, goes_on ? chunk_->labels[next_row_] : annotation::LabelSet())
            .for_each([&](annotation::Label label) {
                if (!labels.contains(label)) {
                    since_[label] = nodes.end;
                } else if (labels_[label]) {
                    stretches_.push_back({*labels_[label], {since_[label], nodes.end}});
                }
            });
    }

    void spell(const Stretch& stretch, SequenceBatch& batch) const {
        if (paths_.is_complete()) {
            batch.letters += kmer::letters_of(stretch.nodes.begin, paths_.spec().k);
        } else {
            const Range text = paths_.text_of(path_, stretch.nodes);
            batch.letters.append(text_, text.begin - text_start_, text.size());
        }
        // What is in an index has passed its --min-count, and passes any other.
        batch.pieces.push_back(
            {batch.letters.size(), 0, stretch.label, std::numeric_limits<std::uint32_t>::max()});
    }

    IndexFile file_;
    kmer::Paths paths_;
    bits::Segments rows_;
    std::unique_ptr<const annotation::LabelMatrix> matrix_;
    std::vector<std::optional<annotation::Label>> labels_;  // the new number of each, unless it is dropped

    Range left_;
    std::optional<index::RowChunk> chunk_;
    std::size_t next_row_ = 0;
    std::string text_;
    std::uint64_t text_start_ = 0;
    kmer::Paths::Path path_;
    std::vector<kmer::NodeId> since_;  // where each label of the current row began
    annotation::LabelSets changes_;
    std::vector<Stretch> stretches_;  // of `path_`, waiting for a batch
};

}  // namespace

std::unique_ptr<InputReader> open_index_part(const Inputs& inputs, const Input& part,
                                             const LabelNumbers& numbers) {
    return std::make_unique<IndexInput>(inputs, part, numbers);
}

std::uint64_t index_reader_bytes(const IndexFile& file) {
    std::uint64_t whole = 0;
    for (const std::string_view name :
         {datasets::path_starts.marks, datasets::path_starts.lows, datasets::row_starts.marks,
          datasets::row_starts.lows, datasets::anchors, datasets::turns, datasets::targets}) {
        whole += file.bytes(name);
    }
    constexpr std::uint64_t chunk_bytes = 24U << 20;
    return 2 * whole + StoredPanels(file).most_bytes() + 96 * std::uint64_t{file.content().labels} +
           chunk_bytes;
}

}  // namespace chromawalk::io
