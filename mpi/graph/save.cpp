#include "chromawalk/mpi/graph/save.hpp"

#include <algorithm>
#include <functional>

#include "chromawalk/io/graph/edge_table.hpp"
#include "chromawalk/io/graph/stored_graph.hpp"
#include "chromawalk/mpi/store/shared_file.hpp"

namespace chromawalk::mpi {
namespace {

namespace names = io::graph_dataset;

/// `all` holds a value for each of this rank's `part`, which is stored as `convert` makes it.
template <class Element, class Values, class Convert = std::identity>
void add_part(Job& job, SharedFile& file, std::string_view name, const Values& all, Range part,
              Convert convert = {}) {
    constexpr std::uint64_t piece_size = 1U << 18;
    Pieces pieces(job);
    for (std::uint64_t index = 0; index < divide_up(part.size(), piece_size); ++index) {
        const Range piece = part.block(index, piece_size);
        std::vector values(all.begin() + piece.begin, all.begin() + piece.end);
        std::ranges::transform(values, values.begin(), convert);
        pieces.add(index, values);
    }
    file.add<Element>(name, pieces);
}

void add_names(Job& job, SharedFile& file, std::string_view name, const graph::Names& all) {
    add_part<char>(job, file, name, all.packed(), job.cluster.share({0, all.packed().size()}));
}

/// Collective. The nodes that this rank writes.
Range written_nodes(Cluster& cluster, const graph::Graph& graph) {
    const bool sharded = cluster.sum(graph.owned().size()) == graph.nodes();
    return sharded ? graph.owned() : cluster.share(graph.owned());
}

Range places_in_labels(const graph::Graph& graph, Range nodes) {
    return {nodes.begin - graph.named().begin, nodes.end - graph.named().begin};
}

void add_structure(Job& job, SharedFile& file, const graph::Graph& graph, Range sources, std::uint64_t arcs) {
    constexpr std::uint64_t rows_per_task = 1U << 12;
    const bits::EliasFanoShape shape(std::uint64_t{graph.nodes()} * graph.nodes(), arcs);
    Pieces degrees(job);
    Pieces marks(job);
    Pieces lows(job);
    job.workers.for_each(divide_up(sources.size(), rows_per_task), [&](std::size_t task, unsigned) {
        const Range block = sources.block(task, rows_per_task);
        std::vector<std::uint32_t> block_degrees;
        for (auto node = static_cast<graph::Node>(block.begin); node < block.end; ++node) {
            block_degrees.push_back(static_cast<std::uint32_t>(graph.out_degree(node)));
        }
        bits::BitString block_marks;
        bits::BitString block_lows;
        graph::encode_arcs(graph, block, 0, shape, block_marks, block_lows);
        degrees.add(task, block_degrees);
        marks.add(task, block_marks);
        lows.add(task, block_lows);
    });
    file.add<std::uint32_t>(names::degrees, degrees);
    file.add(names::marks, marks);
    file.add(names::lows, lows);
}

void add_typed_arcs(Job& job, SharedFile& file, const graph::Graph& graph, Range arcs) {
    const graph::TypedArcs& typed = graph.rows().typed;
    const Range entries = typed.of(arcs);
    const std::uint64_t first = job.cluster.exscan(entries.size()).begin;
    add_part<std::uint64_t>(job, file, names::typed_ends, typed.ends, arcs,
                            [&](std::uint64_t end) { return end - entries.begin + first; });
    add_part<graph::Type>(job, file, names::typed_types, typed.types, entries);
    if (graph.weighted()) add_part<double>(job, file, names::typed_weights, typed.weights, entries);
}

}  // namespace

void add_node_names(Job& job, SharedFile& file, std::string_view dataset, const graph::Graph& graph) {
    const std::string_view own =
        graph.names().packed(places_in_labels(graph, written_nodes(job.cluster, graph)));
    add_part<char>(job, file, dataset, own, {0, own.size()});
}

void store_graph(Job& job, const graph::Graph& graph, const std::string& path, io::Attributes origin) {
    const Range sources = written_nodes(job.cluster, graph);
    const Range arcs = sources.empty() ? Range{}
                                       : Range{graph.arcs_of(static_cast<graph::Node>(sources.begin)).begin,
                                               graph.arcs_of(static_cast<graph::Node>(sources.end - 1)).end};
    const std::uint64_t all_arcs = job.cluster.sum(arcs.size());
    const graph::Labels& labels = *graph.labels();

    SharedFile file(job, path, io::format_for(graph.traits()));
    origin["nodes"] = std::uint64_t{graph.nodes()};
    origin["arcs"] = all_arcs;
    origin["directed"] = std::uint64_t{graph.directed()};
    file.set(origin);
    add_node_names(job, file, names::node_names, graph);
    add_structure(job, file, graph, sources, all_arcs);
    if (graph.weighted()) add_part<double>(job, file, names::weights, graph.rows().weights, arcs);
    if (graph.traits().typed) {
        add_part<graph::Type>(job, file, names::arc_types, graph.rows().types, arcs);
        add_names(job, file, names::arc_type_names, labels.edge_types);
    }
    if (graph.multigraph()) add_typed_arcs(job, file, graph, arcs);
    if (job.cluster.max(labels.type_of_node.size()) > 0) {
        add_part<graph::Type>(job, file, names::node_types, labels.type_of_node,
                              places_in_labels(graph, sources));
        add_names(job, file, names::node_type_names, labels.node_types);
    }
    file.commit();
}

void save_graph(Job& job, const graph::Graph& graph, const std::string& path, io::Attributes origin) {
    if (path.ends_with(".h5")) return store_graph(job, graph, path, std::move(origin));
    if (!job.cluster.is_root()) return;
    if (const std::uint64_t lost = io::write_edge_list(graph, path)) {
        job.log.warn("an edge list cannot hold the {} node(s) without edges (write to .h5 to keep them)",
                     io::show_count(lost));
    }
}

}  // namespace chromawalk::mpi
