#include "chromawalk/mpi/index/build/graph/label_registry.hpp"

#include <algorithm>
#include <utility>

#include "chromawalk/core/narrow.hpp"
#include "chromawalk/mpi/runtime/messages.hpp"

namespace chromawalk::mpi {

annotation::Label LabelRegistry::provisional(std::string_view name, Origin origin) {
    const std::scoped_lock lock(mutex_);
    const auto [known, is_new] = entry_of_.try_emplace(std::string(name), entries_.size());
    if (is_new) {
        job_.memory.require_labels(entries_.size() /
                                   16);  // far too many: stop before their names fill the memory
        const auto number =
            narrow<annotation::Label>(entries_.size() * job_.cluster.size() + job_.cluster.rank());
        entries_.push_back({known->first, origin, 0, number});
    }
    Entry& entry = entries_[known->second];
    entry.first = std::min(entry.first, origin);
    const io::Input& input = inputs_.files[origin.input];
    entry.records +=
        input.kind == io::Input::Kind::sequences && input.label.empty() && inputs_.label_map.empty() ? 1 : 0;
    return entry.number;
}

Labels LabelRegistry::resolve() {
    const unsigned ranks = job_.cluster.size();
    const std::vector<Entry> own = std::exchange(entries_, {});
    entry_of_.clear();
    Labels labels{{}, std::vector<std::vector<annotation::Label>>(ranks)};
    for (unsigned rank = 0; rank < ranks; ++rank) {
        for (Entry& entry : broadcast(job_.cluster, own, rank)) {
            const auto [known, is_new] = entry_of_.try_emplace(entry.name, entries_.size());
            labels.by_rank[rank].push_back(static_cast<annotation::Label>(known->second));
            if (is_new) {
                entry.number = labels.by_rank[rank].back();
                entries_.push_back(std::move(entry));
            } else {
                entries_[known->second].first = std::min(entries_[known->second].first, entry.first);
                entries_[known->second].records += entry.records;
            }
        }
    }
    entry_of_ = {};
    job_.memory.require_labels(entries_.size());

    std::ranges::sort(entries_, {}, &Entry::first);
    std::vector<annotation::Label> place(entries_.size());
    for (Entry& entry : entries_) {
        place[entry.number] = static_cast<annotation::Label>(labels.names.size());
        labels.names.push_back(entry.name);
    }
    for (std::vector<annotation::Label>& of_rank : labels.by_rank) {
        for (annotation::Label& label : of_rank) label = place[label];
    }

    const auto is_shared = [](const Entry& entry) { return entry.records > 1; };
    if (const auto example = std::ranges::find_if(entries_, is_shared); example != entries_.end()) {
        job_.log.warn("records of one name share a label, which happens to {}; the first is '{}' ({}:{})",
                      io::show_count(std::ranges::count_if(entries_, is_shared), "name"), example->name,
                      inputs_.files[example->first.input].path, example->first.line);
    }
    entries_ = std::vector<Entry>();
    return labels;
}

}  // namespace chromawalk::mpi
