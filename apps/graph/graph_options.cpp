#include "graph_options.hpp"

#include <utility>

namespace chromawalk::apps {

void GraphOptions::add_to(Command& command) {
    command
        .option("GRAPH", source_.path,
                "An edge list, BLAST hits, SIF, Matrix Market, GFA, PAF, a stored graph or an index")
        .required();
    add_reading_options(command);
}

void GraphOptions::add_as_option(Command& command, const std::string& name, const std::string& help) {
    command.option(name, source_.path, help).called("FILE");
    add_reading_options(command);
}

void GraphOptions::add_reading_options(Command& command) {
    io::SyntaxOptions& syntax = source_.syntax;
    command.flag("--directed", source_.directed, "Edges lead from source to target only");
    command.flag("--multigraph", multigraph_, "Keep an edge of each type between two nodes");
    command.option("--combine", combine_, "The weight of a repeated edge").one_of({"max", "sum", "mean"});
    command.option("--nodes", source_.node_list, "A table of node names and, optionally, types")
        .called("FILE");
    command.option("--layout", layout_, "How edges are held, from small to fast")
        .one_of({"auto", "succinct", "offsets", "arrays"});
    command.option("--input-format", syntax.format, "Instead of telling it from the content")
        .one_of({"edges", "blast", "sif", "adjlist", "mtx", "gfa", "paf"});
    command.option("--separator", syntax.separator,
                   "Between columns: tab, comma, semicolon, space or any one character");
    command.option("--decimal", syntax.decimal, "The decimal mark; the other one groups thousands")
        .one_of({"point", "comma"});
    const Option header = command.flag("--header", syntax.header, "The first row names the columns");
    command.flag("--no-header", syntax.no_header, "The first row is an edge").excludes(header);
    command.option("--columns", syntax.columns, "The names of all columns, such as 'qseqid sseqid bitscore'");
    command.option("--source-column", syntax.source_column, "A name, or a number from 1").called("COLUMN");
    command.option("--target-column", syntax.target_column, "Likewise").called("COLUMN");
    const Option weights =
        command.option("--weight-column", syntax.weight_column, "Likewise").called("COLUMN");
    command.option("--type-column", syntax.type_column, "Likewise, for edge types").called("COLUMN");
    const Option evalues =
        command.flag("--evalues", syntax.evalues, "The weights are E-values or p-values: use -log10 of them");
    command.flag("--unweighted", syntax.unweighted, "Ignore the weights").excludes(weights).excludes(evalues);
    command.take_memory_cap();
}

mpi::GraphSource GraphOptions::source() const {
    mpi::GraphSource source = source_;
    if (multigraph_) source.parallel_edges = mpi::ParallelEdges::keep;
    if (combine_ == "sum") source.combine = graph::Combine::sum;
    if (combine_ == "mean") source.combine = graph::Combine::mean;
    if (layout_ == "succinct") source.layout = graph::Layout::succinct;
    if (layout_ == "offsets") source.layout = graph::Layout::offsets;
    if (layout_ == "arrays") source.layout = graph::Layout::arrays;
    return source;
}

io::Attributes GraphOptions::origin(const std::string& step, const CommonOptions& common) const {
    const io::SyntaxOptions& syntax = source_.syntax;
    std::string options = fmt::format("{} --combine {}", step, combine_);
    for (const auto& [name, value] : {std::pair{"nodes", source_.node_list},
                                      {"input-format", syntax.format},
                                      {"separator", syntax.separator},
                                      {"decimal", syntax.decimal},
                                      {"columns", syntax.columns},
                                      {"source-column", syntax.source_column},
                                      {"target-column", syntax.target_column},
                                      {"weight-column", syntax.weight_column},
                                      {"type-column", syntax.type_column}}) {
        if (!value.empty()) options += fmt::format(" --{} {}", name, value);
    }
    for (const auto& [name, given] : {std::pair{"directed", source_.directed},
                                      {"multigraph", multigraph_},
                                      {"header", syntax.header},
                                      {"no-header", syntax.no_header},
                                      {"evalues", syntax.evalues},
                                      {"unweighted", syntax.unweighted}}) {
        if (given) options += fmt::format(" --{}", name);
    }
    return {{"inputs", source_.path}, {"options", options}, {"seed", common.seed}};
}

}  // namespace chromawalk::apps
