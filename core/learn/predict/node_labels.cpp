#include "chromawalk/core/learn/predict/node_labels.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "chromawalk/core/error.hpp"
#include "chromawalk/core/graph/spanning.hpp"

namespace chromawalk::learn {

NodeLabels NodeLabels::of(graph::Names classes, std::vector<Member> members) {
    std::ranges::sort(members, {}, [](Member member) { return std::pair(member.node, member.label); });
    NodeLabels labels{std::move(classes), {}, {}};
    for (const auto [node, label] : members) {
        if (labels.nodes.empty() || labels.nodes.back() != node) {
            labels.nodes.push_back(node);
            labels.of_nodes.emplace_back();
        }
        std::vector<std::uint32_t>& own = labels.of_nodes.back();
        if (own.empty() || own.back() != label) own.push_back(label);
    }
    return labels;
}

std::vector<std::uint64_t> NodeLabels::class_sizes() const {
    std::vector<std::uint64_t> sizes(classes.size());
    for (const auto& own : of_nodes) {
        for (const std::uint32_t label : own) ++sizes[label];
    }
    return sizes;
}

std::vector<graph::Node> NodeLabels::nodes_at(std::span<const std::uint32_t> places) const {
    std::vector<graph::Node> chosen;
    chosen.reserve(places.size());
    for (const std::uint32_t place : places) chosen.push_back(nodes[place]);
    return chosen;
}

LabelSplit split_labels(const NodeLabels& labels, double fraction, std::uint64_t seed) {
    const std::vector<std::uint64_t> sizes = labels.class_sizes();
    std::vector<std::vector<std::uint32_t>> strata(sizes.size());
    for (const std::uint64_t place :
         graph::shuffled(labels.nodes.size(), seed_for(Purpose::label_split, seed))) {
        const auto rarest =
            std::ranges::min(labels.of_nodes[place], {}, [&](auto label) { return sizes[label]; });
        strata[rarest].push_back(static_cast<std::uint32_t>(place));
    }
    LabelSplit split;
    double due = 0;  // rounding the running total keeps small classes from adding up their errors
    for (const std::vector<std::uint32_t>& members : strata) {
        if (members.size() > 1) {
            const double before = std::round(due);
            due += fraction * static_cast<double>(members.size());
            const auto tested =
                std::min(static_cast<std::size_t>(std::round(due) - before), members.size() - 1);
            const auto cut = members.begin() + static_cast<std::ptrdiff_t>(tested);
            split.test.insert(split.test.end(), members.begin(), cut);
            split.train.insert(split.train.end(), cut, members.end());
        } else {
            split.train.insert(split.train.end(), members.begin(), members.end());
        }
    }
    if (split.test.empty()) {
        throw Error(
            "{} labelled nodes in {} classes leave none to test (raise --test-fraction, or pass --holdouts "
            "0)",
            labels.nodes.size(), sizes.size());
    }
    std::ranges::sort(split.train);
    std::ranges::sort(split.test);
    return split;
}

}  // namespace chromawalk::learn
