#include "chromawalk/io/index/input.hpp"

#include <algorithm>
#include <optional>
#include <utility>

#include "chromawalk/io/index/index_input.hpp"
#include "chromawalk/io/index/kmc_input.hpp"
#include "chromawalk/io/sequence/sequence_reader.hpp"

namespace chromawalk::io {
namespace {

/// FASTA and FASTQ. The pieces of a long record overlap by k - 1 letters.
class SequenceInput final : public InputReader {
public:
    SequenceInput(const Inputs& inputs, const Input& input, unsigned k, LabelNumbers numbers)
        : inputs_(inputs), input_(input), k_(k), numbers_(std::move(numbers)), records_(input.path) {}

    bool read(SequenceBatch& batch, std::size_t bytes) override {
        while (batch.bytes() < bytes) {
            if (!in_record_ && !next_record()) return false;
            const std::size_t begin = batch.letters.size();
            const std::size_t room = bytes - batch.bytes();
            batch.letters += std::exchange(overlap_, "");
            in_record_ = !records_.append_bases(batch.letters, room);
            const std::size_t end = batch.letters.size();
            if (in_record_) overlap_ = batch.letters.substr(end - std::min<std::size_t>(end - begin, k_ - 1));
            batch.pieces.push_back({end, records_.line(), *label_, 1});
        }
        return true;
    }

private:
    bool next_record() {
        if (!records_.next_record()) {
            if (!label_ && !input_.label.empty()) numbers_(input_.label, 0);  // an empty file keeps its label
            return false;
        }
        const auto mapped = inputs_.label_map.find(records_.name());
        if (mapped != inputs_.label_map.end() && !input_.is_mapped) {
            label_ = numbers_(mapped->second, records_.line());
        } else if (!input_.label.empty()) {
            if (!file_label_) file_label_ = numbers_(input_.label, records_.line());
            label_ = file_label_;
        } else if (!records_.name().empty()) {
            label_ = numbers_(records_.name(), records_.line());
        } else {
            throw Error("{}:{}: the record has no name to be its label (name it, or use --label-by file)",
                        input_.path, records_.line());
        }
        return true;
    }

    const Inputs& inputs_;
    const Input& input_;
    unsigned k_;
    LabelNumbers numbers_;
    SequenceReader records_;
    std::optional<annotation::Label> file_label_;
    std::optional<annotation::Label> label_;
    bool in_record_ = false;
    std::string overlap_;
};

}  // namespace

std::unique_ptr<InputReader> open_input(const Inputs& inputs, std::size_t file, kmer::KmerSpec spec,
                                        LabelNumbers numbers) {
    const Input& input = inputs.files[file];
    if (input.kind == Input::Kind::kmc) return open_kmc(input.path, spec, numbers(input.label, 0));
    if (input.kind == Input::Kind::index) return open_index_part(inputs, input, numbers);
    return std::make_unique<SequenceInput>(inputs, input, spec.k, std::move(numbers));
}

}  // namespace chromawalk::io
