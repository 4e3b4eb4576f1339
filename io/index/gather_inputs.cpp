#include "chromawalk/io/index/gather_inputs.hpp"

#include <algorithm>
#include <cerrno>
#include <filesystem>
#include <map>
#include <set>
#include <utility>

#include <sys/stat.h>

#include "chromawalk/io/index/file_labels.hpp"
#include "chromawalk/io/index/index_input.hpp"
#include "chromawalk/io/index/kmc_header.hpp"
#include "chromawalk/io/index/label_tables.hpp"
#include "chromawalk/io/index/sample_list.hpp"
#include "chromawalk/io/sequence/alignment_format.hpp"
#include "chromawalk/io/sequence/cram_reference.hpp"
#include "chromawalk/io/sequence/sequence_reader.hpp"
#include "chromawalk/io/store/format_name.hpp"
#include "chromawalk/io/system/log.hpp"
#include "chromawalk/io/system/readable.hpp"

namespace chromawalk::io {
namespace {

/// Adds a file's size and version to `input`. The change time is part of it, since no tool can set that back.
void inspect(const std::string& path, Input& input) {
    require_readable(path);
    struct stat status {};
    if (path != "-" && stat(path.c_str(), &status) != 0) throw read_error(path, errno);
    input.is_stream =
        !S_ISREG(status.st_mode) || path.starts_with("/dev/std") || path.starts_with("/dev/fd/");
    input.bytes += input.is_stream ? 1U << 26 : status.st_size;
    input.version += fmt::format("{} {} {}.{} {}.{};", status.st_ino, status.st_size, status.st_mtim.tv_sec,
                                 status.st_mtim.tv_nsec, status.st_ctim.tv_sec, status.st_ctim.tv_nsec);
}

InspectedFile describe_file(const std::string& path) {
    Input input;
    if (const std::optional<std::string> prefix = kmc_prefix(path)) {
        input.path = *prefix;
        input.kind = Input::Kind::kmc;
        for (const char* ending : {".kmc_pre", ".kmc_suf"}) inspect(*prefix + ending, input);
    } else {
        input.path = path;
        inspect(path, input);
    }
    const std::string head = first_bytes(path, std::max(hdf5_magic.size(), alignment_magic_bytes));
    if (head.starts_with(hdf5_magic))
        throw Error("{}: this is an HDF5 file, not sequences (for an index, see --add-to and merge)", path);
    return {std::move(input), is_cram(head) ? cram_reference_bytes(path) : 0};
}

void add_index(const std::string& path, kmer::KmerSpec spec, Inputs& inputs) {
    const IndexFile file(path);
    const auto describe = [](kmer::KmerSpec some) {
        return fmt::format("k = {} on {}", some.k,
                           some.canonical ? "both strands" : "the forward strand only");
    };
    if (file.content().spec != spec) {
        throw Error("{}: this index has {}, but the new one has {} (build them alike)", path,
                    describe(file.content().spec), describe(spec));
    }
    Input input;
    input.path = path;
    input.kind = Input::Kind::index;
    inspect(path, input);
    input.reader_bytes = IndexInput::bytes_for(file);
    inputs.files.push_back(std::move(input));
}

LabelNames labels_of(const std::vector<std::string>& indexes) {
    std::vector<std::string> labels;
    for (const std::string& index : indexes) {
        for (std::string& name : IndexFile(index).load_names()) labels.push_back(std::move(name));
    }
    return LabelNames(labels);
}

decltype(Inputs::dropped_labels) read_dropped_labels(const InputRequest& request,
                                                     std::vector<std::string>& warnings) {
    const LabelNames names = labels_of(request.indexes);
    const LabelList list = read_label_list(request.drop_labels, names);
    for (const auto* some : {&list.warnings, &list.unknown})
        warnings.insert(warnings.end(), some->begin(), some->end());
    decltype(Inputs::dropped_labels) dropped;
    for (const annotation::Label label : list.labels) dropped.emplace(names[label]);
    return dropped;
}

void warn_of_known_labels(const InputRequest& request, const Inputs& inputs,
                          std::vector<std::string>& warnings) {
    const LabelNames known = labels_of(request.indexes);
    const auto is_known = [&](const Input& input) {
        const std::optional<annotation::Label> label = known.find(input.label);
        return label && known[*label] == input.label;
    };
    const auto first = std::ranges::find_if(inputs.files, is_known);
    if (first == inputs.files.end()) return;
    warnings.push_back(fmt::format(
        "the index already has the label of {}, and unites them; the first is '{}' ({})",
        show_count(std::ranges::count_if(inputs.files, is_known), "input"), first->label, first->path));
}

/// Unmapped records keep their names, so afterwards such a map would seem to have given all its labels.
void warn_of_swapped_map(const InputRequest& request, const Inputs& inputs,
                         std::vector<std::string>& warnings) {
    if (inputs.label_map.empty() || inputs.files.empty()) return;
    const Input& input = inputs.files.back();
    if (input.kind != Input::Kind::sequences || !input.label.empty() || !shared_file_size(input.path)) return;
    SequenceReader records(input.path);
    if (!records.next_record() || inputs.label_map.contains(records.name())) return;
    if (std::ranges::any_of(inputs.label_map,
                            [&](const auto& entry) { return entry.second == records.name(); })) {
        warnings.push_back(
            fmt::format("{}: the record '{}' is listed as a label, not as a name (if the label comes first, "
                        "add the header: label, name)",
                        request.label_map, records.name()));
    }
}

}  // namespace

std::optional<InspectedFile> inspect_file(const std::string& path) {
    if (!kmc_prefix(path) && !shared_file_size(path)) return std::nullopt;
    try {
        return describe_file(path);
    } catch (const Error&) {
        return std::nullopt;
    }
}

Inputs gather_inputs(const InputRequest& request, const Listing& listing, kmer::KmerSpec spec,
                     std::vector<std::string>& warnings) {
    Inputs inputs;
    if (!request.label_map.empty()) inputs.label_map = read_label_map(request.label_map, warnings);
    if (!request.drop_labels.empty()) inputs.dropped_labels = read_dropped_labels(request, warnings);
    for (const std::string& index : request.indexes) add_index(index, spec, inputs);

    std::map<std::string, std::string> named_after;  // the file from whose name each label was made
    std::set<std::pair<std::string, std::string>> databases;
    const auto add = [&](Input input, bool label_was_made) {
        if (input.kind == Input::Kind::kmc && !databases.emplace(input.path, input.label).second)
            return;  // both of a pair
        if (const auto twin = named_after.find(input.label); twin != named_after.end()) {
            throw Error(
                "{} and {} would both be labelled '{}' (rename one, or give their labels with --list)",
                twin->second, input.path, input.label);
        }
        if (label_was_made) named_after[input.label] = input.path;
        inputs.files.push_back(std::move(input));
    };
    const auto described = [&](const std::string& path) {
        const auto found = listing.files.find(path);
        InspectedFile file = found != listing.files.end() ? found->second : describe_file(path);
        inputs.reference_bytes = std::max(inputs.reference_bytes, file.reference_bytes);
        return std::move(file.input);
    };
    const auto add_path = [&](const std::string& path) {
        Input input = described(path);
        const std::string own_label = label_of_file(input.path);
        if (!request.label_by_record || input.kind == Input::Kind::kmc) input.label = own_label;
        for (const std::string& name : {own_label, std::filesystem::path(path).filename().string(), path}) {
            if (!inputs.label_map.contains(name)) continue;
            input.label = inputs.label_map[name];
            input.is_mapped = true;
        }
        const auto known = request.known_labels.find(path);
        if (known != request.known_labels.end() && !input.is_mapped) input.label = known->second;
        const bool label_was_made =
            !input.label.empty() && !input.is_mapped && known == request.known_labels.end();
        add(std::move(input), label_was_made);
    };
    std::ranges::for_each(request.paths, add_path);
    const std::vector<Sample>& samples = listing.samples;
    if (request.label_by_record && request.paths.empty() && !samples.empty() &&
        std::ranges::none_of(samples, &std::string::empty, &Sample::label))
        warnings.push_back(request.list + ": its rows give the labels, so --label-by record has no effect");
    for (const Sample& sample : samples) {
        if (sample.label.empty()) {
            add_path(sample.path);
            continue;
        }
        Input input = described(sample.path);
        input.is_mapped = inputs.label_map.contains(sample.label);
        input.label = input.is_mapped ? inputs.label_map[sample.label] : sample.label;
        add(std::move(input), false);
    }
    warn_of_known_labels(request, inputs, warnings);
    warn_of_swapped_map(request, inputs, warnings);
    return inputs;
}

}  // namespace chromawalk::io
