#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include <pybind11/stl.h>

#include "chromawalk/core/walk/generator.hpp"
#include "chromawalk/io/rwr/results.hpp"
#include "chromawalk/mpi/graph/load.hpp"
#include "chromawalk/mpi/learn/embed.hpp"
#include "chromawalk/mpi/rwr/families.hpp"
#include "chromawalk/python/native/array.hpp"
#include "chromawalk/python/native/bindings.hpp"
#include "chromawalk/python/native/lone_job.hpp"

namespace chromawalk::python {
namespace {

using graph::Graph;
using graph::Node;
using pybind11::dict;

/// Sets `value` from the option of that name, unless it is None.
template <class T>
void take(const dict& options, const char* name, T& value) {
    if (!options[name].is_none()) value = options[name].cast<T>();
}

Graph read_graph(const dict& options, const Limits& limits) {
    mpi::GraphSource source;
    take(options, "path", source.path);
    take(options, "nodes", source.node_list);
    take(options, "directed", source.directed);
    take(options, "input_format", source.syntax.format);
    take(options, "separator", source.syntax.separator);
    take(options, "decimal", source.syntax.decimal);
    take(options, "source_column", source.syntax.source_column);
    take(options, "target_column", source.syntax.target_column);
    take(options, "weight_column", source.syntax.weight_column);
    take(options, "header", source.syntax.header);
    take(options, "unweighted", source.syntax.unweighted);
    take(options, "evalues", source.syntax.evalues);
    source.syntax.no_header = !options["header"].is_none() && !source.syntax.header;
    source.combine = static_cast<graph::Combine>(options["combine"].cast<int>());
    return run_job(limits, [&](mpi::Job& job) { return mpi::load_graph(job, source); });
}

/// The Python layer keeps the nodes, which may be any objects. Here they are named by their numbers.
Graph graph_of_edges(Node nodes, const pybind11::buffer& ends, const std::optional<pybind11::buffer>& weights,
                     bool directed, int combine, const Limits& limits) {
    graph::EdgeList edges{
        vector_of<graph::Edge>(ends), weights ? vector_of<double>(*weights) : std::vector<double>(), {}};
    return run_job(limits, [&](mpi::Job& job) {
        const auto labels = std::make_shared<graph::Labels>();
        labels->nodes.insert_packed(graph::packed_numerals({0, nodes}));
        return graph::make_graph(labels, std::move(edges),
                                 {.directed = directed, .weighted = weights.has_value()},
                                 static_cast<graph::Combine>(combine), job.workers);
    });
}

pybind11::list names_of(const Graph& graph) {
    pybind11::list names;
    for (Node node = 0; node < graph.nodes(); ++node) names.append(to_str(graph.names()[node]));
    return names;
}

std::pair<Array, Array> edges_of(const Graph& graph) {
    std::vector<std::int64_t> ends;
    std::vector<double> weights;
    graph.for_each_edge(graph.owned(), [&](graph::Edge edge, graph::Arc arc) {
        ends.insert(ends.end(), {edge.source, edge.target});
        weights.push_back(graph.weight(arc));
    });
    return {Array::copy_of(ends), Array::copy_of(weights)};
}

walk::Plan walk_plan(const dict& options) {
    walk::Plan plan;
    take(options, "length", plan.length);
    take(options, "walks_per_node", plan.walks_per_node);
    take(options, "p", plan.p);
    take(options, "q", plan.q);
    take(options, "max_neighbours", plan.max_neighbours);
    take(options, "seed", plan.seed);
    return plan;
}

Array take_walks(const Graph& graph, const dict& options, const Limits& limits) {
    const walk::Plan plan = walk_plan(options);
    return run_job(limits, [&](mpi::Job& job) {
        const walk::Generator generator(graph, plan, job.workers);
        Array rows = Array::of_size<Node>(generator.walks() * plan.length);
        generator.generate({0, generator.walks()}, rows.values<Node>(), job.workers);
        return rows;
    });
}

Array embed(const Graph& graph, const dict& options, const Limits& limits) {
    mpi::EmbeddingRecipe recipe;
    learn::EmbeddingPlan& plan = recipe.plan;
    plan.model = static_cast<learn::Model>(options["model"].cast<int>());
    take(options, "dimensions", plan.dimensions);
    take(options, "window", plan.window);
    take(options, "negatives", plan.negatives);
    take(options, "epochs", plan.epochs);
    take(options, "learning_rate", plan.learning_rate);
    take(options, "patience", plan.patience);
    take(options, "min_gain", plan.min_gain);
    plan.walks = walk_plan(options);
    return run_job(limits, [&](mpi::Job& job) {
        const learn::Matrix matrix = mpi::embed(job, mpi::TrainingScope::this_rank, graph, recipe);
        Array vectors = Array::of_size<float>(matrix.rows() * matrix.columns());
        for (std::size_t row = 0; row < matrix.rows(); ++row)
            std::ranges::copy(matrix[row], &vectors.values<float>()[row * matrix.columns()]);
        return vectors;
    });
}

std::map<std::string, Array> columns_of(const std::vector<rwr::Family>& families) {
    const auto column = [&](auto value_of) {
        std::vector<decltype(value_of(0, rwr::Member()))> values;
        for (std::size_t set = 0; set < families.size(); ++set) {
            for (const rwr::Member& member : families[set].members) values.push_back(value_of(set, member));
        }
        return Array::copy_of(values);
    };
    std::map<std::string, Array> columns;
    columns["set"] = column([](std::size_t set, const rwr::Member&) { return set; });
    columns["node"] = column([](std::size_t, const rwr::Member& member) { return member.node; });
    columns["is_query"] = column([](std::size_t, const rwr::Member& member) { return member.is_query; });
    for (const auto& real : io::family_columns)
        columns[std::string(real.first)] =
            column([&](std::size_t, const rwr::Member& member) { return member.*real.second; });
    return columns;
}

/// `species_of_node` is empty, or has for each node a number or -1.
std::map<std::string, Array> rank_families(const Graph& graph,
                                           const std::vector<std::pair<std::string, rwr::Starts>>& given,
                                           const pybind11::buffer& species_of_node, const dict& options,
                                           const Limits& limits) {
    rwr::QuerySets sets;
    for (const auto& [name, members] : given) {
        sets.names.insert(name);
        sets.members.push_back(members);
    }
    rwr::Species species{{}, vector_of<std::uint32_t>(species_of_node)};
    species.names.insert_packed(graph::packed_numerals({0, options["species"].cast<std::uint64_t>()}));
    mpi::FamilyOptions search;
    search.walk.steps = options["steps"].cast<std::optional<std::uint64_t>>();
    take(options, "restart", search.walk.restart);
    take(options, "tolerance", search.walk.tolerance);
    take(options, "max_iterations", search.walk.max_iterations);
    take(options, "replicates", search.replicates);
    take(options, "max_replicates", search.max_replicates);
    take(options, "degree_range", search.degrees.range);
    take(options, "match_each_degree", search.degrees.by_member);
    take(options, "seed", search.seed);
    return run_job(limits, [&](mpi::Job& job) {
        return columns_of(mpi::FamilySearch(job, graph, sets, search).run(species));
    });
}

}  // namespace

void bind_graph(pybind11::module_& native) {
    pybind11::class_<Graph>(native, "Graph")
        .def_static("read", &read_graph)
        .def_static("of_edges", &graph_of_edges)
        .def("directed", &Graph::directed)
        .def("weighted", &Graph::weighted)
        .def("edge_count", &Graph::edges)
        .def("names", &names_of)
        .def("edges", &edges_of)
        .def("walks", &take_walks)
        .def("embed", &embed)
        .def("rwr", &rank_families);
}

}  // namespace chromawalk::python
