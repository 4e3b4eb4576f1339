#include "chromawalk/core/graph/graph.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>
#include <functional>
#include <utility>

namespace chromawalk::graph {

Graph::Graph(const std::shared_ptr<const Labels>& labels, Adjacency rows, Layout layout)
    : Graph(labels->nodes.size(), labels, std::move(rows), layout) {}

Graph::Graph(Node nodes, std::shared_ptr<const Labels> labels, Adjacency rows, Layout layout)
    : labels_(std::move(labels)), rows_(std::move(rows)), nodes_(nodes), arcs_(rows_.targets.size()) {
    assert(names().size() == named().size());
    assert(owned().end <= nodes_ && rows_.offsets.size() == owned().size() + 1);
    assert(rows_.offsets.front() == 0 && rows_.offsets.back() == arcs_ &&
           std::ranges::is_sorted(rows_.offsets));
    assert(rows_.weights.size() == (weighted() ? arcs_ : 0) &&
           rows_.types.size() == (traits().typed ? arcs_ : 0));
    assert(std::ranges::all_of(rows_.weights,
                               [](double weight) { return weight > 0 && std::isfinite(weight); }));
    assert(rows_.typed.ends.size() == (multigraph() ? arcs_ : 0));
    assert(rows_.typed.types.size() == (multigraph() ? rows_.typed.of({0, arcs_}).size() : 0) &&
           rows_.typed.weights.size() == (weighted() ? rows_.typed.types.size() : 0));
    const auto typed_count = [&](Range arcs) { return (multigraph() ? rows_.typed.of(arcs) : arcs).size(); };
    std::vector<Node> unused;
    for (auto source = static_cast<Node>(owned().begin); source < owned().end; ++source) {
        const std::span<const Node> targets = neighbours(source, unused);
        assert(std::ranges::adjacent_find(targets, std::greater_equal()) == targets.end());
        assert(targets.empty() || targets.back() < nodes_);
        const auto upwards = std::ranges::lower_bound(targets, source);
        const Range arcs = arcs_of(source);
        const Arc first_upwards = arcs.begin + (upwards - targets.begin());
        const Range edges{directed() ? arcs.begin : first_upwards, arcs.end};
        const Range loop{first_upwards, first_upwards + (upwards != targets.end() && *upwards == source)};
        edges_ += edges.size();
        loops_ += loop.size();
        typed_edges_ += typed_count(edges);
        typed_loops_ += typed_count(loop);
    }
    if (layout == Layout::arrays) return;

    const bits::EliasFanoShape shape(owned().size() * nodes_, arcs_);
    bits::BitString marks;
    bits::BitString lows;
    encode_arcs(*this, owned(), owned().begin, shape, marks, lows);
    layout_ = layout;
    rows_.targets = std::vector<Node>();
    if (layout == Layout::succinct) rows_.offsets = std::vector<std::uint64_t>();
    // Slices have none of the spare room that appending leaves.
    code_ = ArcCode(shape, marks.slice({0, marks.size()}), lows.slice({0, lows.size()}));
}

std::span<const Node> Graph::decode(Node source, Range arcs, std::vector<Node>& buffer) const {
    if (buffer.size() < arcs.size()) buffer.resize(arcs.size());
    code_.for_each(arcs, [out = buffer.data(), first = key(source, 0)](std::uint64_t value) mutable {
        *out++ = static_cast<Node>(value - first);
    });
    return {buffer.data(), arcs.size()};
}

std::optional<Arc> Graph::find_arc(Node source, Node target) const {
    if (layout_ != Layout::arrays) {
        const Arc arc = code_.count_below(key(source, target));
        return arc < arcs_ && code_[arc] == key(source, target) ? std::optional(arc) : std::nullopt;
    }
    const Range arcs = arcs_of(source);
    if (arcs.empty()) return std::nullopt;
    Arc arc = arcs.begin;
    for (std::uint64_t left = arcs.size(); left > 1; left -= left / 2) {
        arc += rows_.targets[arc + left / 2] <= target ? left / 2 : 0;
    }
    return rows_.targets[arc] == target ? std::optional(arc) : std::nullopt;
}

TypedEdges Graph::typed_edges(Arc arc) const {
    assert(arc < arcs_);
    if (!traits().typed) return {};
    const Range own = multigraph() ? rows_.typed.of({arc, arc + 1}) : Range{arc, arc + 1};
    const std::span types(multigraph() ? rows_.typed.types : rows_.types);
    const std::span weights(multigraph() ? rows_.typed.weights : rows_.weights);
    return {types.subspan(own.begin, own.size()),
            weighted() ? weights.subspan(own.begin, own.size()) : weights};
}

EdgeList Graph::edge_list(Range sources) const {
    EdgeList list;
    for_each_edge(sources, [&](Edge edge, Arc arc) {
        list.ends.push_back(edge);
        if (weighted()) list.weights.push_back(rows_.weights[arc]);
        if (traits().typed) list.types.push_back(rows_.types[arc]);
    });
    return list;
}

EdgeList Graph::typed_edge_list(Range sources) const {
    if (!multigraph()) return edge_list(sources);
    EdgeList list;
    for_each_edge(sources, [&](Edge edge, Arc arc) {
        const TypedEdges typed = typed_edges(arc);
        list.ends.insert(list.ends.end(), typed.size(), edge);
        list.weights.insert(list.weights.end(), typed.weights.begin(), typed.weights.end());
        list.types.insert(list.types.end(), typed.types.begin(), typed.types.end());
    });
    return list;
}

std::uint64_t Graph::structure_bytes() const {
    return std::span(rows_.offsets).size_bytes() +
           (layout_ == Layout::arrays ? std::span(rows_.targets).size_bytes() : code_.bytes());
}

Graph make_graph(std::shared_ptr<const Labels> labels, EdgeList edges, Traits traits, Combine combine,
                 const Workers& workers) {
    const Range all{0, labels->nodes.size()};
    std::vector<EdgeList> lists;
    lists.push_back(std::move(edges));
    const Type untyped = labels->edge_types.find("");
    return {static_cast<Node>(all.size()), std::move(labels),
            make_adjacency(std::move(lists), traits, all, combine, workers, untyped), Layout::arrays};
}

void encode_arcs(const Graph& graph, Range sources, std::uint64_t origin, const bits::EliasFanoShape& shape,
                 bits::BitString& marks, bits::BitString& lows) {
    std::vector<Node> buffer;
    std::vector<std::uint64_t> keys;
    for (auto source = static_cast<Node>(sources.begin); source < sources.end; ++source) {
        const std::uint64_t first = (source - origin) * graph.nodes();
        keys.clear();
        for (const Node target : graph.neighbours(source, buffer)) keys.push_back(first + target);
        bits::encode(shape, {first, first + graph.nodes()}, keys, marks, lows);
    }
}

std::vector<std::string_view> split_types(std::string_view text) {
    std::vector<std::string_view> types;
    for (std::size_t end = 0; !text.empty(); text.remove_prefix(std::min(end + 1, text.size()))) {
        end = std::min(text.find('|'), text.size());
        if (end > 0) types.push_back(text.substr(0, end));
    }
    return types;
}

std::string join_types(std::string_view text, std::string_view more) {
    if (text.empty()) return std::string(more);
    std::string joined(text);
    std::vector<std::string_view> known = split_types(text);
    for (const std::string_view type : split_types(more)) {
        if (std::ranges::find(known, type) != known.end()) continue;
        known.push_back(type);
        joined.append("|").append(type);
    }
    return joined;
}

}  // namespace chromawalk::graph
