#include "chromawalk/io/graph/report.hpp"

#include <memory>

#include "chromawalk/io/text/text_output.hpp"
#include "chromawalk/mpi/graph/analytics.hpp"
#include "graph_commands.hpp"

namespace chromawalk::apps {

void add_graph_report(Command parent) {
    struct Options {
        GraphOptions input;
        bool json = false;
        std::string html;
    };
    const auto options = std::make_shared<Options>();

    Command command = parent.command("report", "Describe a graph's size, degrees, components and triangles",
                                     "chromawalk graph report edges.tsv --html report.html");
    command.flag("--json", options->json, "Write JSON instead of sentences");
    command.option("--html", options->html, "Also write a page with plots").called("FILE");
    options->input.add_to(command);
    command.run([options](mpi::Job& job, const CommonOptions& common) {
        std::optional<io::TextOutput> output;
        std::optional<io::TextOutput> page;
        if (job.cluster.is_root()) output.emplace(common.output);
        if (job.cluster.is_root() && !options->html.empty()) page.emplace(options->html);
        const graph::Graph graph = options->input.load(job);
        graph::Summary summary;
        job.stage("report", [&] {
            summary = mpi::summarise(job, graph);
            return true;
        });
        if (page) {
            const std::string path = options->input.source().path;
            page->write(io::report_as_html(summary, "Graph report: " + path.substr(path.rfind('/') + 1)));
            page->commit();
        }
        if (!output) return;
        output->write(options->json ? io::report_as_json(summary) : io::report_as_text(summary));
        output->commit();
    });
}

}  // namespace chromawalk::apps
