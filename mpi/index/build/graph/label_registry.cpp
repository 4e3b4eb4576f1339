#include "chromawalk/mpi/index/build/graph/label_registry.hpp"

#include <algorithm>
#include <iterator>
#include <utility>

#include <boost/serialization/utility.hpp>

#include "chromawalk/core/intervals/interval_list.hpp"
#include "chromawalk/io/index/index_input.hpp"
#include "chromawalk/mpi/runtime/messages.hpp"

namespace chromawalk::mpi {

using annotation::Label;

namespace {

/// Collective. All blocks, with their tags. Each rank reads a share, and none the whole directory.
std::vector<std::pair<ReaderId, std::string>> read_together(Cluster& cluster, const BlockFiles& files) {
    std::vector<std::pair<ReaderId, std::string>> own;
    for (const BlockFiles::Block& block : files.directory(cluster.share({0, files.size()}))) {
        std::string& bytes = own.emplace_back(block.tag, std::string(4 * block.words.size(), '\0')).second;
        files.read(block, 0, std::as_writable_bytes(std::span(bytes)));
    }
    if (cluster.size() == 1) return own;
    decltype(own) all;
    for (auto& of_rank : all_gather(cluster, own)) std::ranges::move(of_rank, std::back_inserter(all));
    return all;
}

}  // namespace

Label LabelRegistry::enter(const std::string& name, Origin first, Origin last) {
    const auto [known, is_new] = entry_of_.try_emplace(name, entries_.size());
    if (is_new) {
        const std::uint64_t count = entries_.size();
        memory_.require_labels(count / 16);  // far too many: stop before their names fill the memory
        if (count >= intervals::label_limit)
            throw Error("there are more than {} (label by file)",
                        io::show_count(intervals::label_limit, "label"));
        entries_.push_back({name, static_cast<Label>(count), first, last});
    }
    Entry& entry = entries_[known->second];
    entry.is_flushed &= entry.first <= first && entry.last >= last;
    entry.first = std::min(entry.first, first);
    entry.last = std::max(entry.last, last);
    return entry.number;
}

std::vector<Label> LabelRegistry::provisional(const io::SequenceBatch& batch) {
    std::vector<Label> numbers;
    const std::scoped_lock lock(mutex_);
    for (const auto& [name, line] : batch.labels)
        numbers.push_back(enter(name, {batch.input, line}, {batch.input, line}));
    return numbers;
}

void LabelRegistry::flush(ReaderId reader, BlockPieces& out) {
    std::vector<Entry> changed;
    for (Entry& entry : entries_) {
        if (!std::exchange(entry.is_flushed, true)) changed.push_back(entry);
    }
    if (changed.empty()) return;
    const std::string bytes = pack(changed);
    out.add(reader, std::as_bytes(std::span(bytes)));
}

void LabelRegistry::warn_of_shared_names(io::Log& log, const io::Inputs& inputs) const {
    const auto is_record_name = [&](Origin origin) {
        const io::Input& input = inputs.files[origin.input];
        return input.kind == io::Input::Kind::sequences && input.label.empty() && inputs.label_map.empty();
    };
    const auto is_shared = [&](const Entry& entry) {
        return entry.first != entry.last && is_record_name(entry.first) && is_record_name(entry.last);
    };
    const auto example = std::ranges::find_if(entries_, is_shared);
    if (example == entries_.end()) return;
    log.warn("records of one name share a label, which happens to {}; the first is '{}' ({}:{})",
             io::show_count(std::ranges::count_if(entries_, is_shared), "name"), example->name,
             inputs.files[example->first.input].path, example->first.line);
}

Labels LabelRegistry::resolve(Job& job, const io::Inputs& inputs, const BlockFiles& flushed) {
    LabelRegistry all(job.memory);
    Labels labels;
    for (std::size_t input = 0;
         input < inputs.files.size() && inputs.files[input].kind == io::Input::Kind::index; ++input) {
        std::vector<Label>& numbers = labels.of_index.emplace_back();
        for (const std::string& name : io::IndexFile(inputs.files[input].path).load_names()) {
            const Origin origin{input, numbers.size()};
            numbers.push_back(inputs.dropped_labels.contains(name) ? io::IndexInput::dropped
                                                                   : all.enter(name, origin, origin));
        }
    }
    for (const auto& [reader, bytes] : read_together(job.cluster, flushed)) {
        std::vector<Label>& numbers = labels.of_reader[reader];
        for (const Entry& entry : unpack<std::vector<Entry>>(bytes)) {
            numbers.resize(std::max<std::size_t>(numbers.size(), entry.number + 1));
            numbers[entry.number] = all.enter(entry.name, entry.first, entry.last);
        }
    }
    job.memory.require_labels(all.entries_.size());

    std::ranges::sort(all.entries_, {}, &Entry::first);
    all.warn_of_shared_names(job.log, inputs);
    std::vector<Label> place(all.entries_.size());
    for (Entry& entry : all.entries_) {
        place[entry.number] = labels.count();
        labels.names.push_back(std::move(entry.name));
    }
    // The labels of indexes were entered first, and in order, so they are in place.
    for (auto& [reader, numbers] : labels.of_reader) {
        for (Label& label : numbers) label = place[label];
    }
    return labels;
}

}  // namespace chromawalk::mpi
