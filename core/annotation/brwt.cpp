#include "chromawalk/core/annotation/brwt.hpp"

#include <algorithm>

#include "chromawalk/core/annotation/linkage.hpp"
#include "chromawalk/core/error.hpp"
#include "chromawalk/core/narrow.hpp"

namespace chromawalk::annotation {

Brwt::Brwt(PanelReader& reader, std::uint32_t rows, Label labels) : pool_(reader.pool()) {
    read_node(reader, rows, labels, 0);
    nodes_.shrink_to_fit();
}

void Brwt::read_node(PanelReader& reader, std::uint32_t universe, Label labels, std::size_t depth) {
    if (depth > Linkage::max_depth)
        throw Inconsistent("the annotation's tree is deeper than {}", Linkage::max_depth);
    depth_ = std::max(depth_, depth);
    const std::uint32_t count = reader.number(universe);
    if (count == 0) return;

    const std::size_t node = nodes_.size();
    nodes_.push_back({reader.subset(universe, count), inner, 0});
    if (reader.number_below(2) == 1) {
        nodes_[node].label = reader.number_below(labels);
    } else {
        const std::uint64_t arity = 2 + std::uint64_t{reader.number(labels)};
        for (std::uint64_t child = 0; child < arity; ++child) read_node(reader, count, labels, depth + 1);
    }
    nodes_[node].end = narrow<std::uint32_t>(nodes_.size());
}

void Brwt::find(const bits::Probes& rows, Relations& found) const {
    struct Open {
        std::uint32_t end;
        const bits::Probes* probes;  // what it passes to its children
    };
    std::vector<bits::Probes> kept(depth_ + 1);
    std::vector<Open> open(depth_ + 2, {narrow<std::uint32_t>(nodes_.size()), &rows});
    for (std::uint32_t index = 0, depth = 0; index < nodes_.size() && !found.is_cut();) {
        while (open[depth].end == index) --depth;
        const Node& node = nodes_[index];
        const bits::Probes* probes = open[depth].probes;
        if (!node.rows.is_full()) {
            node.rows.filter(*pool_, *probes, kept[depth]);
            probes = &kept[depth];
        }
        if (node.label == inner && !probes->empty()) {
            open[++depth] = {node.end, probes};
            ++index;
        } else {
            found.add(probes->tags(), node.label);
            index = node.end;
        }
    }
}

std::vector<std::uint32_t> Brwt::rows_of(Label label) const {
    const auto leaf = std::ranges::find(nodes_, label, &Node::label);
    if (leaf == nodes_.end()) return {};
    std::vector<std::uint32_t> rows = leaf->rows.members(*pool_);
    const auto leaf_index = static_cast<std::uint32_t>(leaf - nodes_.begin());
    for (std::uint32_t index = leaf_index; index-- > 0;) {
        if (nodes_[index].end <= leaf_index) continue;
        const std::vector<std::uint32_t> in_parent = nodes_[index].rows.members(*pool_);
        for (std::uint32_t& row : rows) row = in_parent.at(row);
    }
    return rows;
}

}  // namespace chromawalk::annotation
