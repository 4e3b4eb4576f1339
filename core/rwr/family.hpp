#pragma once

#include <cstdint>
#include <limits>
#include <string>
#include <vector>

#include "chromawalk/core/rwr/significance.hpp"

namespace chromawalk::rwr {

inline constexpr double missing = std::numeric_limits<double>::quiet_NaN();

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

    [[nodiscard]] bool is_significant() const { return q_value < significance; }
};

struct Family {
    std::vector<Member> members;  ///< The nodes that the set's walk reached, by descending score.
    std::uint64_t replicates = 0;
    std::vector<std::string> warnings;
};

[[nodiscard]] Family make_family(const MonteCarloTest& test, const Species& species);

}  // namespace chromawalk::rwr
