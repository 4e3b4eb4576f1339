#include "chromawalk/io/index/input.hpp"

#include <cerrno>
#include <map>
#include <utility>

#include <unistd.h>

#include "chromawalk/core/error.hpp"
#include "chromawalk/io/sample_list.hpp"
#include "chromawalk/io/text/descriptor.hpp"

namespace chromawalk::io {

std::vector<Input> gather_inputs(const std::vector<std::string>& paths, const std::string& list,
                                 bool label_by_record) {
    std::vector<Input> inputs;
    std::map<std::string, std::string> path_of_label;
    const auto refuse_twin = [&](const std::string& label, const std::string& path) {
        if (const auto twin = path_of_label.find(label); twin != path_of_label.end()) {
            throw Error(
                "{} and {} would both be labelled '{}' (rename one, or give their labels with --list)",
                twin->second, path, label);
        }
    };
    for (const std::string& path : paths) {
        if (path != "-" && access(path.c_str(), R_OK) != 0) {
            throw Error("{}: cannot open: {}", path, describe_errno(errno));
        }
        inputs.push_back({path, label_by_record ? std::nullopt : std::optional(label_of_file(path))});
        if (const std::optional<std::string>& label = inputs.back().label) {
            refuse_twin(*label, path);
            path_of_label[*label] = path;
        }
    }
    if (list.empty()) return inputs;
    for (Sample& sample : read_sample_list(list)) {
        refuse_twin(sample.label, sample.path);
        inputs.push_back({std::move(sample.path), std::move(sample.label)});
    }
    return inputs;
}

InputReader::InputReader(const Input& input, unsigned k, LabelNumbers numbers)
    : input_(input), k_(k), numbers_(std::move(numbers)), records_(input.path) {
    if (input.label) label_ = numbers_(*input.label, 0);
}

bool InputReader::next_record() {
    if (!records_.next_record()) return false;
    if (input_.label) return true;
    if (records_.name().empty()) {
        throw Error("{}:{}: the record has no name to be its label (name it, or use --label-by file)",
                    input_.path, records_.line());
    }
    label_ = numbers_(records_.name(), records_.line());
    return true;
}

bool InputReader::read(SequenceBatch& batch, std::size_t letters) {
    batch.letters.reserve(letters + k_);
    for (std::size_t work = 0; work < letters;) {
        if (!in_record_ && !next_record()) return false;
        const std::size_t begin = batch.letters.size();
        batch.letters += std::exchange(overlap_, "");
        in_record_ = !records_.append_bases(batch.letters, letters - work);
        const std::size_t length = batch.letters.size() - begin;
        if (in_record_)
            overlap_ = batch.letters.substr(batch.letters.size() - std::min<std::size_t>(length, k_ - 1));
        batch.pieces.push_back({batch.letters.size(), records_.line(), label_, 1});
        work += length + sizeof(SequenceBatch::Piece);
    }
    return true;
}

}  // namespace chromawalk::io
