#pragma once

#include <cstdint>
#include <vector>

#include "chromawalk/core/learn/embed/trainer.hpp"

namespace chromawalk::learn {

/// Two distinct nodes, the lower first, and the sum of 1 / distance over the windows that hold both.
struct Cooccurrence {
    graph::Node first;
    graph::Node second;
    float count;
};

/// Counts over the walks of all epochs, which are made a batch at a time. Each pair belongs to one copy, and
/// the order is random. Throws if counting takes more than `most_bytes`.
[[nodiscard]] std::vector<Cooccurrence> count_cooccurrences(const graph::Graph& graph,
                                                            const EmbeddingPlan& plan, Copy copy,
                                                            std::uint64_t most_bytes, const Workers& workers);

}  // namespace chromawalk::learn
