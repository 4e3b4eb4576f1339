#pragma once

#include <map>
#include <vector>

namespace chromawalk::mpi {

/// Which ranks share a machine.
class Nodes {
public:
    /// Ranks with equal `keys` do.
    explicit Nodes(const std::vector<unsigned>& keys) {
        std::map<unsigned, unsigned> numbers;
        for (const unsigned key : keys) {
            const unsigned node = numbers.try_emplace(key, numbers.size()).first->second;
            ranks_.resize(numbers.size());
            places_.push_back({node, static_cast<unsigned>(ranks_[node].size())});
            ranks_[node].push_back(static_cast<unsigned>(places_.size() - 1));
        }
    }

    [[nodiscard]] std::size_t size() const { return ranks_.size(); }

    /// Whether going through relay() saves any messages between nodes.
    [[nodiscard]] bool have_relays() const { return size() > 1 && size() < places_.size(); }

    /// The rank on the node of `to` that takes what `from` has for that node; `to` itself on the same node.
    [[nodiscard]] unsigned relay(unsigned from, unsigned to) const {
        if (places_[from].node == places_[to].node) return to;
        const std::vector<unsigned>& there = ranks_[places_[to].node];
        return there[(places_[from].index + places_[from].node) % there.size()];
    }

private:
    struct Place {
        unsigned node;
        unsigned index;  // among its ranks
    };

    std::vector<Place> places_;                 // by rank
    std::vector<std::vector<unsigned>> ranks_;  // by node
};

}  // namespace chromawalk::mpi
