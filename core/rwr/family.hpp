#pragma once

#include <cstdint>
#include <limits>
#include <span>
#include <vector>

#include "chromawalk/core/rwr/solver.hpp"

namespace chromawalk::rwr {

inline constexpr double missing = std::numeric_limits<double>::quiet_NaN();

/// The q-value below which a node is called significant.
inline constexpr double significance = 0.05;

struct QuerySets {
    graph::Names names;
    std::vector<Starts> members;
};

struct Species {
    graph::Names names;
    std::vector<std::uint32_t> of_node;  ///< Empty, or for each node a number or Names::absent.

    [[nodiscard]] std::uint32_t of(Node node) const {
        return of_node.empty() ? graph::Names::absent : of_node[node];
    }
};

/// One line of the result.
struct Member {
    Node node = 0;
    bool is_query = false;
    double score = 0;
    double p_value = missing;
    double node_p_value = missing;
    double q_value = missing;
    double max_norm_score = 0;
    double species_norm_score = missing;
};

/// The nodes that a set's walk reached, by descending score.
using Family = std::vector<Member>;

/// `observed` descends, and `counts` are those of a Tally over all `replicates`.
[[nodiscard]] Family make_family(const Starts& set, std::span<const Score> observed,
                                 std::span<const std::uint64_t> counts, std::uint64_t replicates,
                                 const Species& species);

}  // namespace chromawalk::rwr
