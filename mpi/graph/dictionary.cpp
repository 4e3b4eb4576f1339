#include "chromawalk/mpi/graph/dictionary.hpp"

#include <algorithm>
#include <utility>

#include "chromawalk/core/hash.hpp"
#include "chromawalk/mpi/graph/bounds.hpp"

namespace chromawalk::mpi {
namespace {

/// Like Names::find_all, on all threads.
std::vector<std::uint32_t> find_on_threads(const graph::Names& table, std::span<const std::string_view> names,
                                           const Workers& workers) {
    constexpr std::uint64_t names_per_task = 4096;
    std::vector<std::uint32_t> places(names.size());
    workers.for_each(divide_up(names.size(), names_per_task), [&](std::size_t task, unsigned) {
        const Range block = Range{0, names.size()}.block(task, names_per_task);
        std::ranges::copy(table.find_all(names.subspan(block.begin, block.size())), &places[block.begin]);
    });
    return places;
}

}  // namespace

// A holder knows which mention of a name is the first, and the rank that made it knows its place among the
// other first mentions. So the names go out, flags come back, new numbers go out, and all numbers come back.
std::vector<std::uint32_t> NameDictionary::insert(std::string_view packed) {
    Cluster& cluster = job_.cluster;
    std::vector<unsigned> holders;
    std::vector<std::string> outgoing(cluster.size());
    for (std::string& text : outgoing) text.reserve(packed.size() / cluster.size());
    graph::for_each_packed(packed, [&](std::string_view name) {
        holders.push_back(static_cast<unsigned>(scale(hash_text(name), cluster.size())));
        outgoing[holders.back()].append(name.data(), name.size() + 1);
    });
    Lookups lookups = hold(cluster.all_to_all(std::move(outgoing)));
    number_first_mentions(holders, alltoallv(cluster, std::move(lookups.is_first_mention)));

    for (std::vector<std::uint32_t>& places : lookups.places) {
        for (std::uint32_t& place : places) place = numbers_[place];
    }
    const PerRank<std::uint32_t> answers = alltoallv(cluster, std::move(lookups.places));
    std::vector<std::size_t> next(cluster.size());
    std::vector<std::uint32_t> numbers(holders.size());
    std::ranges::transform(holders, numbers.begin(),
                           [&](unsigned holder) { return answers[holder][next[holder]++]; });
    return numbers;
}

NameDictionary::Lookups NameDictionary::hold(const std::vector<std::string>& incoming) {
    std::vector<std::string_view> names;
    std::vector<std::size_t> ends(incoming.size());
    for (std::size_t rank = 0; rank < incoming.size(); ++rank) {
        graph::for_each_packed(incoming[rank], [&](std::string_view name) { names.push_back(name); });
        ends[rank] = names.size();
    }
    const std::vector<std::uint32_t> found = find_on_threads(held_, names, job_.workers);

    Lookups lookups{PerRank<std::uint32_t>(incoming.size()), PerRank<std::uint8_t>(incoming.size())};
    for (std::size_t rank = 0, index = 0; rank < incoming.size(); ++rank) {
        for (; index < ends[rank]; ++index) {
            const std::uint32_t unused = held_.size();
            const std::uint32_t place =
                found[index] == graph::Names::absent ? held_.insert(names[index]) : found[index];
            lookups.places[rank].push_back(place);
            lookups.is_first_mention[rank].push_back(place == unused ? 1 : 0);
        }
    }
    return lookups;
}

void NameDictionary::number_first_mentions(std::span<const unsigned> holders,
                                           const PerRank<std::uint8_t>& is_first) {
    Cluster& cluster = job_.cluster;
    std::uint64_t count = 0;
    for (const std::vector<std::uint8_t>& flags : is_first) count += std::ranges::count(flags, 1);
    auto number = static_cast<std::uint32_t>(size_ + cluster.exscan(count).begin);
    const std::uint64_t size = size_ + cluster.sum(count);
    if (size > graph::Names::most) graph::Names::refuse_more();
    size_ = static_cast<std::uint32_t>(size);

    PerRank<std::uint32_t> fresh(cluster.size());
    std::vector<std::size_t> next(cluster.size());
    for (const unsigned holder : holders) {
        if (is_first[holder][next[holder]++] != 0) fresh[holder].push_back(number++);
    }
    for (const std::vector<std::uint32_t>& numbers : alltoallv(cluster, std::move(fresh)))
        numbers_.insert(numbers_.end(), numbers.begin(), numbers.end());
}

void NameDictionary::insert_numerals(std::uint64_t count) {
    const std::uint64_t round_size = std::uint64_t{job_.cluster.size()} << 16;
    for (std::uint64_t round = 0; round < divide_up(count, round_size); ++round)
        insert(graph::packed_numerals(job_.cluster.share(Range{1, count + 1}.block(round, round_size))));
}

bool NameDictionary::contains(std::string_view name) const {
    return job_.cluster.max(held_.find(name) == graph::Names::absent ? 0 : 1) != 0;
}

/// Returns the names of this rank's range, packed.
std::string NameDictionary::collect_range(std::span<const std::uint32_t> bounds) {
    Cluster& cluster = job_.cluster;
    std::vector<std::string> texts(cluster.size());
    PerRank<std::uint32_t> numbers(cluster.size());
    {
        const graph::Names held = std::move(held_);
        const std::vector<std::uint32_t> all = std::move(numbers_);
        const auto place_of = [&](std::uint32_t number) -> std::uint64_t {
            return std::ranges::lower_bound(all, number) - all.begin();
        };
        for (unsigned rank = 0; rank < cluster.size(); ++rank) {
            const Range places{place_of(bounds[rank]), place_of(bounds[rank + 1])};
            texts[rank] = held.packed(places);
            numbers[rank].assign(all.data() + places.begin, all.data() + places.end);
        }
    }
    texts = cluster.all_to_all(std::move(texts));
    numbers = alltoallv(cluster, std::move(numbers));

    const Range own{bounds[cluster.rank()], bounds[cluster.rank() + 1]};
    std::vector<unsigned> holders(own.size());
    std::vector<const char*> next(cluster.size());
    std::size_t bytes = 0;
    for (unsigned rank = 0; rank < cluster.size(); ++rank) {
        for (const std::uint32_t number : numbers[rank]) holders[number - own.begin] = rank;
        next[rank] = texts[rank].data();
        bytes += texts[rank].size();
    }
    std::string packed;
    packed.reserve(bytes);
    for (const unsigned holder : holders) {
        const std::size_t size = std::string_view(next[holder]).size() + 1;
        packed.append(next[holder], size);
        next[holder] += size;
    }
    return packed;
}

graph::Names NameDictionary::finish(std::span<const std::uint32_t> bounds) && {
    Cluster& cluster = job_.cluster;
    if (cluster.size() == 1) {
        numbers_ = std::vector<std::uint32_t>();
        return std::move(held_);
    }
    if (!bounds.empty()) return graph::Names::of_packed(collect_range(bounds)).value();
    const auto to_chars = [](const std::string& text) { return std::vector(text.begin(), text.end()); };
    std::string all = to_bytes(allgatherv(cluster, to_chars(collect_range(even_bounds(cluster, size_)))));
    return graph::Names::of_packed(std::move(all)).value();
}

}  // namespace chromawalk::mpi
