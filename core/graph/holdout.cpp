#include "chromawalk/core/graph/holdout.hpp"

#include <algorithm>
#include <cmath>

#include "chromawalk/core/error.hpp"
#include "chromawalk/core/graph/non_edges.hpp"
#include "chromawalk/core/graph/spanning.hpp"
#include "chromawalk/core/graph/strata.hpp"
#include "chromawalk/core/hash.hpp"
#include "chromawalk/core/radix_sort.hpp"

namespace chromawalk::graph {
namespace {

using Scheme = HoldoutPlan::Scheme;

enum Purpose : std::uint64_t { for_order, for_forest, for_negatives };

/// All folds share their draws; other holdouts each have their own.
std::uint64_t seed_of(const HoldoutPlan& plan, unsigned index, Purpose purpose) {
    return mix(purpose, mix(plan.scheme == Scheme::folds ? 0 : index, plan.seed));
}

std::uint64_t rounded(double fraction, std::uint64_t count) {
    return static_cast<std::uint64_t>(std::min(std::round(fraction * static_cast<double>(count)), 0x1p63));
}

/// Marks entries of the graph's edge_list().
std::vector<bool> choose_test_pairs(const Graph& graph, const HoldoutPlan& plan, unsigned index) {
    Strata strata(graph, plan.stratified);
    std::vector<std::uint64_t> order = shuffled(graph.edges(), seed_of(plan, index, for_order));
    // Folds are dealt in turn, which spreads every run of like pairs evenly.
    if (plan.scheme == Scheme::folds)
        radix_sort(order, [&](std::uint64_t pair) { return strata.type_set_hash(pair); });
    radix_sort(order, [&](std::uint64_t pair) { return strata.of(pair); });
    std::vector<bool> is_test(order.size());
    if (plan.scheme == Scheme::folds) {
        for (std::uint64_t at = index; at < order.size(); at += plan.holdouts) is_test[order[at]] = true;
        return is_test;
    }
    const std::vector<bool> spared = plan.scheme == Scheme::connected
                                         ? spanning_forest(graph.nodes(), graph.edge_list(), Forest::random,
                                                           seed_of(plan, index, for_forest))
                                         : std::vector<bool>(order.size());
    for (std::size_t first = 0, last = 0; first < order.size(); first = last) {
        const Type stratum = strata.of(order[first]);
        while (last < order.size() && strata.of(order[last]) == stratum) ++last;
        // Rounding the running total keeps many small strata from adding up their errors.
        const std::uint64_t share = rounded(plan.test_fraction, last) - rounded(plan.test_fraction, first);
        const std::uint64_t wanted = strata.corrected(stratum, share);
        std::uint64_t taken = 0;
        for (std::size_t at = first; at < last; ++at) {
            const bool tests = taken < wanted && !spared[order[at]];
            is_test[order[at]] = tests;
            taken += tests ? 1 : 0;
            strata.add_surplus(order[at], (tests ? 1 : 0) - plan.test_fraction);
        }
        if (taken < std::min(share, wanted)) {
            throw Error(
                "{} of {} edges{} are to be tested, but only {} lie outside a spanning forest (lower "
                "--test-fraction, or pass --scheme random)",
                wanted, last - first, plan.stratified ? " of one type" : "", taken);
        }
    }
    return is_test;
}

/// Marks entries of the graph's typed_edge_list(), in which those of a pair are adjacent.
std::vector<bool> choose_test_edges(const Graph& graph, const EdgeList& edges, const HoldoutPlan& plan,
                                    unsigned index) {
    const std::vector<bool> is_test_pair = choose_test_pairs(graph, plan, index);
    std::vector<bool> is_test(edges.size());
    for (std::size_t edge = 0, pair = 0; edge < edges.size(); ++edge) {
        if (edge > 0 && edges.ends[edge] != edges.ends[edge - 1]) ++pair;
        is_test[edge] = is_test_pair[pair];
    }
    return is_test;
}

}  // namespace

Holdout make_holdout(const Graph& graph, const PairSpace& space, const HoldoutPlan& plan, unsigned index) {
    if (plan.stratified && !graph.traits().typed) {
        throw Error("a stratified holdout needs edge types (name them with --type-column)");
    }
    const EdgeList edges = graph.typed_edge_list();
    const std::vector<bool> is_test = choose_test_edges(graph, edges, plan, index);
    Holdout holdout{edges.where([&](auto i) { return !is_test[i]; }),
                    edges.where([&](auto i) { return is_test[i]; }),
                    {},
                    {}};
    if (holdout.train.size() == 0 || holdout.test.size() == 0) {
        throw Error("{} edge(s) are too few to both train and test on (see --test-fraction and --holdouts)",
                    edges.size());
    }

    const std::vector<Edge> negatives = sample_non_edges(graph, space, rounded(plan.negatives, edges.size()),
                                                         seed_of(plan, index, for_negatives));
    const std::uint64_t tested = rounded(plan.negatives, holdout.test.size());
    for (std::size_t i = 0; i < negatives.size(); ++i) {
        const bool tests = plan.scheme == Scheme::folds ? i % plan.holdouts == index : i < tested;
        (tests ? holdout.test_negatives : holdout.train_negatives).push_back(negatives[i]);
    }
    return holdout;
}

}  // namespace chromawalk::graph
