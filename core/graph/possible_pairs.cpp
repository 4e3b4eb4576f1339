#include "chromawalk/core/graph/possible_pairs.hpp"

#include <algorithm>
#include <cstddef>
#include <map>
#include <optional>
#include <span>
#include <utility>

#include <fmt/format.h>

#include "chromawalk/core/error.hpp"
#include "chromawalk/core/graph/sides.hpp"

namespace chromawalk::graph {
namespace {

using TypeSet = std::vector<Type>;  // ascending

/// For each of `sets`, the others that include it. None is empty, and their members are below `types`.
std::vector<std::vector<NodeGroups::Group>> supersets_among(std::span<const TypeSet> sets, Type types) {
    std::vector<std::vector<NodeGroups::Group>> holders(types);
    for (NodeGroups::Group group = 0; group < sets.size(); ++group) {
        for (const Type type : sets[group]) holders[type].push_back(group);
    }
    std::vector<std::vector<NodeGroups::Group>> supersets(sets.size());
    for (NodeGroups::Group group = 0; group < sets.size(); ++group) {
        const Type rarest =
            std::ranges::min(sets[group], {}, [&](Type type) { return holders[type].size(); });
        for (const NodeGroups::Group other : holders[rarest]) {
            if (other != group && std::ranges::includes(sets[other], sets[group]))
                supersets[group].push_back(other);
        }
    }
    return supersets;
}

/// A group for each combination of types, in which a node's side, if given, counts as one more type. A node
/// may stand wherever one with some of its types does. To have no type is a type of its own.
NodeGroups group_by_types(const Graph& graph, std::span<const std::uint32_t> sides = {}) {
    const Labels& labels = *graph.labels();
    Names single_types;
    std::vector<TypeSet> parsed(labels.node_types.size());
    for (Type text = 0; text < parsed.size(); ++text) {
        TypeSet& set = parsed[text];
        for (const std::string_view name : split_types(labels.node_types[text]))
            set.push_back(single_types.insert(name));
        if (set.empty()) set.push_back(single_types.insert(""));
        std::ranges::sort(set);
        set.erase(std::unique(set.begin(), set.end()), set.end());
    }
    NodeGroups groups{std::vector<NodeGroups::Group>(graph.nodes()), {}};
    std::map<TypeSet, NodeGroups::Group> numbers;
    std::vector<TypeSet> sets;
    Type types = 0;
    for (Node node = 0; node < labels.type_of_node.size(); ++node) {
        TypeSet set = parsed[labels.type_of_node[node]];
        if (!sides.empty()) set.push_back(single_types.size() + sides[node]);
        types = std::max(types, set.back() + 1);
        const auto [entry, is_new] = numbers.try_emplace(set, sets.size());
        if (is_new) sets.push_back(std::move(set));
        groups.of_node[node] = entry->second;
    }
    groups.substitutes = supersets_among(sets, types);
    return groups;
}

constexpr std::string_view pairs_of_types = "pairs of the node types that edges join";

PossiblePairs all_pairs(const Graph& graph) {
    return {PairSpace(graph), "all pairs of nodes", {}};
}

PossiblePairs pairs_by_types(const Graph& graph, NodeGroups types) {
    return {PairSpace(graph, std::move(types)), std::string(pairs_of_types), {}};
}

std::string describe_sides(const Sides& sides) {
    if (sides.alignment == Sides::Alignment::direction) return "pairs from a source to a sink";
    const std::string_view across = "pairs across the two sides of this bipartite graph";
    if (sides.components == 1) return std::string(across);
    return fmt::format("{}, {} its {} components", across,
                       sides.alignment == Sides::Alignment::columns ? "which the input's columns give for"
                                                                    : "within each of",
                       sides.components);
}

PossiblePairs pairs_by_sides(const Graph& graph, const Sides& sides, bool with_types) {
    PossiblePairs pairs{
        PairSpace(graph, with_types ? group_by_types(graph, sides.of_node) : NodeGroups{sides.of_node, {}}),
        describe_sides(sides),
        {}};
    if (with_types) pairs.description += fmt::format(", and of those the {}", pairs_of_types);
    if (sides.exceptions > 0) {
        pairs.description += ", and pairs like the exceptions";
        pairs.warnings.push_back(fmt::format(
            "the graph is bipartite but for {} of its {} edges, so its sides are an estimate (give "
            "node types with --nodes, or pass --possible-pairs all)",
            sides.exceptions, pairs.space.edges()));
    }
    return pairs;
}

/// Whether so many edges join nodes of equal types that the types cannot be the sides.
bool types_span_sides(const PairSpace& space) {
    std::uint64_t within = 0;
    for (const PairSpace::Block& block : space.blocks())
        within += block.source == block.target ? block.edges : 0;
    return within > space.edges() / 10;
}

PossiblePairs choose_pairs(const Graph& graph, const Workers& workers) {
    constexpr std::size_t most_types = 256;  // more are annotations, such as species, and not kinds of node
    NodeGroups types = group_by_types(graph);
    const std::size_t combinations = types.substitutes.size();
    const bool typed = combinations > 1 && combinations <= most_types;
    PossiblePairs pairs = typed ? pairs_by_types(graph, std::move(types)) : all_pairs(graph);
    const std::optional<Sides> sides =
        types_span_sides(pairs.space) ? find_sides(graph, workers) : std::nullopt;
    if (sides && sides->beyond_chance) {
        pairs = pairs_by_sides(graph, *sides, typed);
    } else if (sides) {
        pairs.warnings.emplace_back(
            "the graph is bipartite, but has so few cycles that this may be chance (if it has two kinds of "
            "node, pass --possible-pairs sides)");
    }
    if (pairs.space.size() == pairs.space.edges() && pairs.space.size() < PairSpace(graph).size()) {
        std::string warning = fmt::format(
            "all {} are edges, so other pairs count too, and are easy to tell apart", pairs.description);
        pairs = all_pairs(graph);
        pairs.warnings.push_back(std::move(warning));
    }
    if (combinations > most_types) {
        pairs.warnings.push_back(fmt::format(
            "the {} node types and combinations of them are too many to be kinds of node, and are "
            "not used (to use them, pass --possible-pairs types)",
            combinations));
    }
    return pairs;
}

}  // namespace

PairRule pair_rule_called(std::string_view name) {
    return static_cast<PairRule>(std::ranges::find(pair_rule_names, name) - pair_rule_names.begin());
}

PossiblePairs possible_pairs(const Graph& graph, PairRule rule, const Workers& workers) {
    if (rule == PairRule::automatic) return choose_pairs(graph, workers);
    if (rule == PairRule::all) return all_pairs(graph);
    if (rule == PairRule::types) {
        if (graph.labels()->type_of_node.empty())
            throw Error("--possible-pairs types: the nodes have no types (give them with --nodes)");
        return pairs_by_types(graph, group_by_types(graph));
    }
    const std::optional<Sides> sides = find_sides(graph, workers);
    if (!sides) {
        throw Error(
            "--possible-pairs sides: the graph is not bipartite (give node types with --nodes, and pass "
            "--possible-pairs types)");
    }
    return pairs_by_sides(graph, *sides, false);
}

}  // namespace chromawalk::graph
