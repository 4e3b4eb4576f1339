#include "chromawalk/core/annotation/linkage.hpp"

#include <algorithm>

namespace chromawalk::annotation {

Linkage::Linkage(Label labels, std::span<const std::uint32_t> numbers) : labels_(labels) {
    for (; !numbers.empty(); numbers = numbers.subspan(1 + numbers.front())) {
        join(numbers.subspan(1, numbers.front()));
    }
}

Linkage Linkage::split(Label labels, std::uint32_t arity) {
    Linkage linkage(labels);
    if (labels > 0) linkage.join_evenly({0, labels}, arity);
    return linkage;
}

Linkage::Node Linkage::join_evenly(Range labels, std::uint32_t arity) {
    if (labels.size() == 1) return static_cast<Node>(labels.begin);
    std::vector<Node> parts(std::min<std::uint64_t>(arity, labels.size()));
    for (std::size_t i = 0; i < parts.size(); ++i)
        parts[i] = join_evenly(labels.part(i, parts.size()), arity);
    return join(parts);
}

Linkage::Node Linkage::join(std::span<const Node> children) {
    children_.insert(children_.end(), children.begin(), children.end());
    bounds_.push_back(children_.size());
    return root();
}

std::span<const Linkage::Node> Linkage::children(Node node) const {
    if (is_leaf(node)) return {};
    const std::size_t begin = bounds_[node - labels_];
    return std::span(children_).subspan(begin, bounds_[node - labels_ + 1] - begin);
}

template <class Stop>
std::vector<Linkage::Node> Linkage::frontier(Node top, Stop stop) const {
    std::vector<Node> nodes;
    for (std::vector<Node> open{top}; !open.empty();) {
        const Node node = open.back();
        open.pop_back();
        if (stop(node)) {
            nodes.push_back(node);
        } else {
            open.insert(open.end(), children(node).rbegin(), children(node).rend());
        }
    }
    return nodes;
}

std::vector<Label> Linkage::leaves(Node node) const {
    return frontier(node, [&](Node below) { return is_leaf(below); });
}

std::vector<Linkage::Node> Linkage::cut(std::uint32_t most) const {
    std::vector<std::uint32_t> leaf_counts(labels_, 1);
    for (Node node = labels_; node <= root(); ++node) {
        std::uint32_t sum = 0;
        for (const Node child : children(node)) sum += leaf_counts[child];
        leaf_counts.push_back(sum);
    }
    return frontier(root(), [&](Node node) { return leaf_counts[node] <= most; });
}

std::vector<std::uint32_t> Linkage::to_numbers() const {
    std::vector<std::uint32_t> numbers;
    for (Node node = labels_; node != root() + 1; ++node) {
        numbers.push_back(static_cast<std::uint32_t>(children(node).size()));
        numbers.insert(numbers.end(), children(node).begin(), children(node).end());
    }
    return numbers;
}

}  // namespace chromawalk::annotation
