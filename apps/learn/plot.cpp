#include <algorithm>
#include <filesystem>
#include <memory>
#include <utility>

#include "../commands.hpp"
#include "../graph/graph_options.hpp"
#include "chromawalk/core/graph/summary.hpp"
#include "chromawalk/io/graph/node_table.hpp"
#include "chromawalk/io/learn/inputs.hpp"
#include "chromawalk/io/learn/plot_items.hpp"
#include "chromawalk/io/learn/scatter.hpp"
#include "chromawalk/io/table/near_match.hpp"
#include "chromawalk/io/text/compressor.hpp"
#include "learn_options.hpp"

namespace chromawalk::apps {
namespace {

struct PlotArguments {
    std::string embedding;
    std::string labels;
    std::string chosen_labels;
    std::string degree_graph;
    GraphOptions edges;
    std::string features = "hadamard";
    std::string method = "tsne";
    learn::TsnePlan tsne;
    io::PlotSample sample;
    std::optional<std::string> title;
};

io::PlotItems items_of(const PlotArguments& options, const graph::Graph* graph,
                       const learn::EdgeFeatures& features, io::PlotSample sample, io::Log& log) {
    const auto labels_of = [&](const graph::Names& nodes) {
        return options.labels.empty()
                   ? std::nullopt
                   : std::optional(io::read_node_labels(options.labels, nodes, log, io::EmptyClasses::keep));
    };
    if (graph != nullptr) {
        const learn::Matrix vectors =
            io::read_vectors_of(graph->names(), options.embedding, io::Missing::refuse, log);
        return io::edges_to_plot(*graph, vectors, features, labels_of(graph->names()), sample);
    }
    const io::NodeVectors embedding = io::read_node_vectors(options.embedding, log);
    return io::nodes_to_plot(embedding, labels_of(embedding.names), sample);
}

io::Legend colour_by_labels(const io::PlotItems& items, const std::string& chosen_labels) {
    const graph::Names& known = items.known_labels.names;
    std::vector<std::uint32_t> chosen;
    for (const std::string_view name : graph::split_types(chosen_labels)) {
        const std::uint32_t label = known.find(name);
        if (label == graph::Names::absent) {
            throw Error("--label: there is no label '{}'{}", name,
                        known.empty() ? " (labels are read with --labels)" : io::suggestion(name, known));
        }
        if (std::ranges::count(chosen, label) == 0) chosen.push_back(label);
    }
    return io::legend_of_labels(items.known_labels, items.labels, chosen);
}

io::Legend colour_by_degrees(const io::PlotItems& items, const graph::Graph& graph, const std::string& path) {
    const std::vector<std::uint64_t> all = graph::degrees(graph);
    std::vector<std::optional<std::uint64_t>> degrees(items.names.size());
    for (std::size_t item = 0; item < degrees.size(); ++item) {
        if (const graph::Node node = graph.names().find(items.names[item]); node != graph::no_node)
            degrees[item] = all[node];
    }
    if (std::ranges::none_of(degrees, [](const auto& degree) { return degree.has_value(); }))
        throw Error("{}: the graph has no node of the embedding, such as '{}'", path, items.names.front());
    return io::legend_of_degrees(degrees);
}

auto writer_for(std::string_view path) {
    path = io::without_compression_ending(path);
    if (path.ends_with(".svg")) return io::scatter_as_svg;
    if (path.ends_with(".html") || path.ends_with(".htm")) return io::scatter_as_html;
    if (path.ends_with(".tsv")) return io::scatter_as_tsv;
    throw Error(Status::bad_usage, "the name after -o must end in .svg, .html or .tsv");
}

void run_plot(mpi::Job& job, const PlotArguments& options, const CommonOptions& common) {
    const auto write = writer_for(common.output);
    const learn::EdgeFeatures features = parse_edge_features(options.features);
    mpi::GraphSource source = options.edges.source();
    const bool by_degree = !options.degree_graph.empty();
    const bool draws_edges = !source.path.empty();
    if (by_degree && draws_edges)
        throw Error(Status::bad_usage, "--degree colours nodes, so it excludes --edges");
    if (by_degree) source.path = options.degree_graph;
    std::optional<graph::Graph> graph;
    if (!source.path.empty()) graph = mpi::load_graph(job, source);
    if (!job.cluster.is_root()) return;
    io::TextOutput output(common.output);
    io::PlotItems items = items_of(options, draws_edges && graph ? &*graph : nullptr, features,
                                   {options.sample.most, common.seed}, job.log);

    io::Scatter scatter;
    scatter.legend = by_degree && graph ? colour_by_degrees(items, *graph, source.path)
                                        : colour_by_labels(items, options.chosen_labels);
    const bool has_several =
        std::ranges::any_of(items.labels, [](const auto& own) { return own.size() > 1; });
    scatter.names_keys = by_degree || has_several || !options.chosen_labels.empty();
    if (has_several && !by_degree && options.chosen_labels.empty())
        job.log.info(
            "a point with several labels has the colour of its commonest (choose others with --label)");

    std::string shown = io::show_count(items.all, draws_edges ? "edge" : "node");
    if (items.names.size() < items.all) {
        shown = fmt::format("{} of {}", io::show_count(items.names.size()), shown);
        job.log.warn("the plot shows a random {} (see --max-points)", shown);
    }
    const auto on_progress = [&](unsigned iteration) {
        job.log.progress("t-SNE", iteration, options.tsne.iterations);
    };
    const std::string name = std::filesystem::path(options.embedding).filename();
    scatter.title = options.title.value_or(fmt::format("{}: {}", name, shown));
    scatter.projection =
        options.method == "pca"
            ? learn::project_by_pca(std::move(items.vectors))
            : learn::project_by_tsne(std::move(items.vectors), options.tsne, job.workers, on_progress);
    scatter.labels = items.label_texts();
    scatter.names = std::move(items.names);
    output.write(write(scatter));
    output.commit();
}

}  // namespace

void add_plot(Command parent) {
    const auto options = std::make_shared<PlotArguments>();
    Command command = parent.command("plot", "Draw an embedding's nodes, or a graph's edges, by t-SNE or PCA",
                                     "chromawalk plot nodes.txt --labels labels.tsv -o nodes.html");
    command.require_output("FILE", "A drawing (.svg), a page (.html) or the coordinates (.tsv)");
    command
        .option("EMBEDDING", options->embedding, "Word2vec text, .h5, .npy, or a table of nodes and numbers")
        .required();
    command.option("--labels", options->labels, "Colour by this table of nodes and labels").called("FILE");
    const Option label = command
                             .option("--label", options->chosen_labels,
                                     "Colour only this label or type, or several as in 'A|B'")
                             .called("NAME");
    command.option("--degree", options->degree_graph, "Colour the nodes by their degree in this graph")
        .called("FILE")
        .excludes(label);
    command.option("--method", options->method, "How to get to two dimensions").one_of({"tsne", "pca"});
    command.option("--perplexity", options->tsne.perplexity, "About how many neighbours t-SNE keeps near")
        .between(1, 1000);
    command.option("--iterations", options->tsne.iterations, "Of t-SNE").at_least(1);
    command.option("--max-points", options->sample.most, "Draw at most this many, chosen at random")
        .at_least(1);
    command.option("--title", options->title, "Instead of the file's name");
    add_edge_features(command, options->features);
    options->edges.add_as_option(command, "--edges", "Draw this graph's edges instead of the nodes");
    command.run([options](mpi::Job& job, const CommonOptions& common) { run_plot(job, *options, common); });
}

}  // namespace chromawalk::apps
