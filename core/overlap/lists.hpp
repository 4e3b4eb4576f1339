#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "chromawalk/core/overlap/adjacency.hpp"

namespace chromawalk::overlap {

/// Unordered adjacency lists. What the two numbers of an entry mean is up to the representation.
class Lists {
public:
    struct Entry {
        std::uint32_t neighbour = 0;
        std::uint32_t edge = 0;
    };

    void resize(std::size_t lists) { lists_.resize(lists); }
    [[nodiscard]] const std::vector<Entry>& operator[](std::size_t list) const { return lists_[list]; }

    void add(std::size_t list, Entry entry) { lists_[list].push_back(entry); }

    /// The list's last entry takes the place of the one with `edge`, which must be there.
    void remove(std::size_t list, std::uint32_t edge) {
        std::vector<Entry>& entries = lists_[list];
        *std::ranges::find(entries, edge, &Entry::edge) = entries.back();
        entries.pop_back();
    }

    /// Null if there is none.
    [[nodiscard]] const Entry* find(std::size_t list, std::uint32_t neighbour) const {
        const auto found = std::ranges::find(lists_[list], neighbour, &Entry::neighbour);
        return found == lists_[list].end() ? nullptr : &*found;
    }

    void shrink() {
        lists_.shrink_to_fit();
        for (std::vector<Entry>& entries : lists_) entries.shrink_to_fit();
    }

    [[nodiscard]] std::uint64_t bytes() const {
        std::uint64_t total = lists_.capacity() * sizeof(std::vector<Entry>);
        for (const std::vector<Entry>& entries : lists_) total += entries.capacity() * sizeof(Entry);
        return total;
    }

private:
    std::vector<std::vector<Entry>> lists_;
};

template <class Decode>
void decode(const std::vector<Lists::Entry>& entries, std::vector<Arc>& arcs, Decode to_arc) {
    arcs.resize(entries.size());
    std::ranges::transform(entries, arcs.begin(), to_arc);
}

}  // namespace chromawalk::overlap
