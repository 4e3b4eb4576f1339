#include "chromawalk/io/graph/stored_graph.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>

#include "chromawalk/core/huge_pages.hpp"

namespace chromawalk::io {

namespace names = graph_dataset;

StoredGraph::StoredGraph(const std::string& path)
    : store_(path, graph_format),
      traits_{store_.number("directed") != 0, store_.has(names::weights), store_.has(names::arc_types),
              store_.has(names::typed_ends)} {
    const std::uint64_t nodes = store_.number("nodes");
    const std::uint64_t arcs = store_.number("arcs");
    expect(nodes <= graph::Names::most &&
               store_.dataset(names::degrees).bytes() == sizeof(std::uint32_t) * nodes &&
               arcs <= nodes * nodes,
           names::degrees);
    nodes_ = static_cast<graph::Node>(nodes);
    shape_ = {nodes * nodes, arcs};
    expect(store_.dataset(names::marks).bits == shape_.mark_bits(), names::marks);
    expect(store_.dataset(names::lows).bits == shape_.low_bits(), names::lows);
    if (!traits_.multigraph) return;
    expect(traits_.typed && store_.dataset(names::typed_ends).elements() == arcs, names::typed_ends);
    typed_arcs_ = store_.dataset(names::typed_types).elements();
}

void StoredGraph::expect(bool holds, std::string_view dataset) const {
    if (!holds) throw store_.damaged(fmt::format("/{} does not fit the rest", dataset));
}

Range StoredGraph::stored_part(Range nodes) const {
    return {std::min<std::uint64_t>(nodes.begin, nodes_), std::min<std::uint64_t>(nodes.end, nodes_)};
}

std::vector<std::uint32_t> StoredGraph::read_degrees(Range nodes) const {
    std::vector<std::uint32_t> degrees = store_.read<std::uint32_t>(names::degrees, stored_part(nodes));
    degrees.resize(nodes.size());
    return degrees;
}

std::uint64_t StoredGraph::count_arcs(Range nodes) const {
    const std::vector<std::uint32_t> degrees = read_degrees(nodes);
    return std::accumulate(degrees.begin(), degrees.end(), std::uint64_t{0});
}

void StoredGraph::decode(Range sources, std::uint64_t first_owned_arc, graph::Adjacency& rows) const {
    const auto offset = [&](std::uint64_t node) { return rows.offsets[node - rows.owned.begin]; };
    const std::uint64_t skipped = offset(sources.begin);
    const std::span targets = std::span(rows.targets).subspan(skipped, offset(sources.end) - skipped);
    if (targets.empty()) return;
    const std::uint64_t first_arc = first_owned_arc + skipped;
    const std::uint64_t nodes = nodes_;
    const unsigned width = shape_.low_width;
    const std::uint64_t last_arc = first_arc + targets.size();
    const std::uint64_t first_high = shape_.high(sources.begin * nodes);
    const bits::BitString lows = store_.read_bits(names::lows, {first_arc * width, last_arc * width});
    const bits::BitString marks =
        store_.read_bits(names::marks, {first_arc + first_high, last_arc + shape_.high(sources.end * nodes)});

    std::uint64_t arc = 0;
    std::uint64_t base = 0;
    std::uint64_t ones = marks.read(0);
    for (std::uint64_t source = sources.begin; source < sources.end; ++source) {
        Range allowed{source * nodes, (source + 1) * nodes};
        for (const std::uint64_t end = offset(source + 1) - skipped; arc < end; ++arc, ones &= ones - 1) {
            for (; ones == 0; ones = marks.read(base)) expect((base += 64) < marks.size(), names::marks);
            const std::uint64_t high = first_high + base + bits::trailing_zeros(ones) - arc;
            const std::uint64_t key = high << width | lows.read(arc * width, width);
            expect(allowed.contains(key), names::lows);
            allowed.begin = key + 1;
            targets[arc] = static_cast<graph::Node>(key - source * nodes);
        }
    }
}

std::vector<double> StoredGraph::read_weights(std::string_view dataset, Range part) const {
    std::vector<double> weights = store_.read<double>(dataset, part);
    expect(std::ranges::all_of(weights, [](double w) { return w > 0 && std::isfinite(w); }), dataset);
    return weights;
}

std::vector<graph::Type> StoredGraph::read_types(std::string_view dataset, Range part) const {
    std::vector<graph::Type> types = store_.read<graph::Type>(dataset, part);
    const graph::Type named = read_names(names::arc_type_names).size();
    expect(std::ranges::all_of(types, [&](graph::Type type) { return type < named; }), dataset);
    return types;
}

graph::TypedArcs StoredGraph::read_typed_arcs(Range arcs, bool with_weights) const {
    graph::TypedArcs typed;
    if (arcs.empty()) return typed;
    const std::uint64_t first =
        arcs.begin == 0 ? 0 : store_.read<std::uint64_t>(names::typed_ends, {arcs.begin - 1, arcs.begin})[0];
    typed.ends = store_.read<std::uint64_t>(names::typed_ends, arcs);
    const auto ascends = [](const auto& values) {
        return std::ranges::adjacent_find(values, std::greater_equal()) == values.end();
    };
    const Range entries{first, typed.ends.back()};
    expect(first < typed.ends.front() && ascends(typed.ends) && entries.end <= typed_arcs_,
           names::typed_ends);
    for (std::uint64_t& end : typed.ends) end -= first;

    typed.types = read_types(names::typed_types, entries);
    for (graph::Arc arc = 0; arc < arcs.size(); ++arc) {
        const Range own = typed.of({arc, arc + 1});
        expect(ascends(std::span(typed.types).subspan(own.begin, own.size())), names::typed_types);
    }
    if (with_weights) typed.weights = read_weights(names::typed_weights, entries);
    return typed;
}

graph::Adjacency StoredGraph::read_rows(Range owned, std::uint64_t first_arc, bool with_weights,
                                        const Workers& workers) const {
    constexpr std::uint64_t rows_per_task = 1U << 14;
    graph::Adjacency rows{traits_, owned, {0}, {}, {}, {}};
    rows.traits.weighted = traits_.weighted && with_weights;
    rows.offsets.reserve(owned.size() + 1);
    for (const std::uint32_t degree : read_degrees(owned))
        rows.offsets.push_back(rows.offsets.back() + degree);
    const Range arcs{first_arc, first_arc + rows.offsets.back()};
    expect(owned.end < nodes_ ? arcs.end <= shape_.count : arcs.end == shape_.count, names::degrees);

    const Range stored = stored_part(owned);
    rows.targets = on_huge_pages<graph::Node>(arcs.size());
    workers.for_each(divide_up(stored.size(), rows_per_task), [&](std::size_t task, unsigned) {
        decode(stored.block(task, rows_per_task), first_arc, rows);
    });
    if (rows.traits.weighted) rows.weights = read_weights(names::weights, arcs);
    if (rows.traits.typed) rows.types = read_types(names::arc_types, arcs);
    if (rows.traits.multigraph) rows.typed = read_typed_arcs(arcs, rows.traits.weighted);
    return rows;
}

}  // namespace chromawalk::io
