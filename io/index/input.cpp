#include "chromawalk/io/index/input.hpp"

#include <algorithm>
#include <cassert>
#include <utility>

#include "chromawalk/io/index/kmc_input.hpp"
#include "chromawalk/io/sequence/header_count.hpp"
#include "chromawalk/io/sequence/sequence_reader.hpp"

namespace chromawalk::io {
namespace {

/// The pieces of a long record overlap by k - 1 letters.
class SequenceInput final : public InputReader {
public:
    SequenceInput(const Inputs& inputs, const Input& input, unsigned k)
        : inputs_(inputs), input_(input), k_(k), records_(input.path) {
        if (inputs.has_header_counts) records_.keep_descriptions();
    }

    bool read(SequenceBatch& batch, std::size_t bytes) override {
        batch.offset = letters_ - overlap_.size();
        while (batch.bytes() < bytes) {
            if (!in_record_ && !records_.next_record()) {
                if (is_empty_ && !input_.label.empty()) batch.labels.push_back({input_.label, 0});
                batch.missing = records_.missing_sequences();
                return false;
            }
            is_empty_ = false;
            const std::size_t begin = batch.letters.size();
            const std::size_t room = bytes - batch.bytes();
            name_label(batch);
            if (!in_record_) start_record(batch);
            letters_ -= overlap_.size();
            batch.letters += std::exchange(overlap_, "");
            in_record_ = !records_.append_bases(batch.letters, room);
            const std::size_t end = batch.letters.size();
            letters_ += end - begin;
            batch.end_piece(records_.line(), copies_);
            if (in_record_) {
                overlap_ = batch.letters.substr(end - std::min<std::size_t>(end - begin, k_ - 1));
                break;
            }
        }
        return true;
    }

private:
    void start_record(SequenceBatch& batch) {
        if (inputs_.has_header_counts) copies_ = header_count(records_);
        if (inputs_.lists_records)
            batch.records.push_back({std::string(records_.name()), batch.pieces.size()});
    }

    /// Makes the record's label the batch's last.
    void name_label(SequenceBatch& batch) const {
        const auto mapped =
            input_.is_mapped ? inputs_.label_map.end() : inputs_.label_map.find(records_.name());
        if (mapped != inputs_.label_map.end()) {
            batch.labels.push_back({mapped->second, records_.line()});
        } else if (!input_.label.empty()) {
            if (batch.labels.empty() || batch.labels.back().name != input_.label)
                batch.labels.push_back({input_.label, records_.line()});
        } else if (!records_.name().empty()) {
            batch.labels.push_back({std::string(records_.name()), records_.line()});
        } else {
            records_.fail("the record has no name to be its label (name it, or use --label-by file)");
        }
    }

    const Inputs& inputs_;
    const Input& input_;
    unsigned k_;
    SequenceReader records_;
    bool is_empty_ = true;
    bool in_record_ = false;
    std::string overlap_;
    std::uint64_t letters_ = 0;  // of all records so far
    std::uint32_t copies_ = 1;
};

}  // namespace

std::unique_ptr<InputReader> open_input(const Inputs& inputs, std::size_t file, kmer::KmerSpec spec) {
    const Input& input = inputs.files[file];
    assert(input.kind != Input::Kind::index);
    if (input.kind == Input::Kind::kmc) return open_kmc(input.path, spec, input.label);
    return std::make_unique<SequenceInput>(inputs, input, spec.k);
}

}  // namespace chromawalk::io
