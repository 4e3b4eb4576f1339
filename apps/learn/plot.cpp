#include <filesystem>
#include <memory>
#include <utility>

#include "../commands.hpp"
#include "../graph/graph_options.hpp"
#include "chromawalk/io/learn/inputs.hpp"
#include "chromawalk/io/learn/plot_items.hpp"
#include "chromawalk/io/learn/scatter.hpp"
#include "chromawalk/io/text/compressor.hpp"
#include "learn_options.hpp"

namespace chromawalk::apps {
namespace {

struct PlotArguments {
    std::string embedding;
    std::string labels;
    GraphOptions edges;
    std::string features = "hadamard";
    std::string method = "tsne";
    learn::TsnePlan tsne;
    io::PlotSample sample;
    std::optional<std::string> title;
};

io::PlotItems items_of(const PlotArguments& options, const std::optional<graph::Graph>& graph,
                       const learn::EdgeFeatures& features, io::PlotSample sample, io::Log& log) {
    const auto labels_of = [&](const graph::Names& nodes) {
        return options.labels.empty() ? std::nullopt
                                      : std::optional(io::read_node_labels(options.labels, nodes, log));
    };
    if (graph) {
        const learn::Matrix vectors =
            io::read_vectors_of(graph->names(), options.embedding, io::Missing::refuse, log);
        return io::edges_to_plot(*graph, vectors, features, labels_of(graph->names()), sample);
    }
    const io::NodeVectors embedding = io::read_node_vectors(options.embedding, log);
    return io::nodes_to_plot(embedding, labels_of(embedding.names), sample);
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
    std::optional<graph::Graph> graph;
    if (!options.edges.source().path.empty()) graph = options.edges.load(job);
    if (!job.cluster.is_root()) return;
    io::TextOutput output(common.output);
    io::PlotItems items = items_of(options, graph, features, {options.sample.most, common.seed}, job.log);

    std::string shown = io::show_count(items.all, graph ? "edge" : "node");
    if (items.names.size() < items.all) {
        shown = fmt::format("{} of {}", io::show_count(items.names.size()), shown);
        job.log.warn("the plot shows a random {} (see --max-points)", shown);
    }
    const auto on_progress = [&](unsigned iteration) {
        job.log.progress("t-SNE", iteration, options.tsne.iterations);
    };
    const std::string name = std::filesystem::path(options.embedding).filename();
    output.write(
        write({options.title.value_or(fmt::format("{}: {}", name, shown)),
               options.method == "pca"
                   ? learn::project_by_pca(std::move(items.vectors))
                   : learn::project_by_tsne(std::move(items.vectors), options.tsne, job.workers, on_progress),
               std::move(items.names), std::move(items.groups)}));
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
