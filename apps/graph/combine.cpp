#include <memory>

#include "chromawalk/core/graph/derive.hpp"
#include "chromawalk/io/graph/remarks.hpp"
#include "chromawalk/mpi/graph/save.hpp"
#include "graph_commands.hpp"

namespace chromawalk::apps {

void add_graph_combine(Command parent) {
    struct Options {
        GraphOptions input;
        std::string other;
        std::string operation = "union";
    };
    const auto options = std::make_shared<Options>();

    Command command = parent.command("combine", "Unite, intersect or subtract the edges of two graphs",
                                     "chromawalk graph combine new.tsv old.tsv --operation difference");
    command.option("--operation", options->operation, "Which edges to keep")
        .one_of({"union", "intersection", "difference", "symmetric-difference"});
    options->input.add_to(command);
    command.option("OTHER", options->other, "A second graph, read with the same options").required();
    command.run([options](mpi::Job& job, const CommonOptions& common) {
        using enum graph::SetOperation;
        const std::string& name = options->operation;
        const auto operation = name == "union"          ? either
                               : name == "intersection" ? both
                               : name == "difference"   ? first_only
                                                        : one_only;
        mpi::GraphSource source = options->input.source();
        if (source.path == "-" && options->other == "-")
            throw Error(Status::bad_usage, "only one graph can be standard input");
        const graph::Graph first = mpi::load_graph(job, source);
        source.path = options->other;
        const graph::Graph result =
            graph::combined(first, mpi::load_graph(job, source), operation, source.combine, job.workers);
        job.log.info("the {} has {} edges", name, io::show_count(result.typed_edge_count()));
        io::report_dropped_typed_edges("the " + name, result.rows().dropped_typed_edges, job.log);
        const std::string step = fmt::format("graph combine {} --operation {}", options->other, name);
        mpi::save_graph(job, result, common.output, options->input.origin(step, common));
    });
}

}  // namespace chromawalk::apps
