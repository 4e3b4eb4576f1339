#include <charconv>
#include <cmath>
#include <memory>

#include "chromawalk/mpi/rwr/run.hpp"
#include "commands.hpp"
#include "graph/graph_options.hpp"

namespace chromawalk::apps {
namespace {

std::optional<std::uint64_t> parse_steps(const std::string& text) {
    if (text == "all") return std::nullopt;
    std::uint64_t steps = 0;
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), steps);
    if (error != std::errc() || end != text.data() + text.size()) {
        throw Error(Status::bad_usage,
                    fmt::format("--steps: '{}' is neither a whole number nor 'all'", text));
    }
    return steps;
}

void check(const mpi::RwrRequest& request) {
    const auto require = [](bool holds, const char* message) {
        if (!holds) throw Error(Status::bad_usage, message);
    };
    const rwr::WalkOptions& walk = request.options.walk;
    require(walk.restart > 0 && walk.restart <= 1, "--restart must be above 0 and at most 1");
    require(walk.tolerance >= 0 && std::isfinite(walk.tolerance),
            "--tolerance must be 0 or more, and finite");
    require((request.graph.path == "-") + (request.queries == "-") + (request.species == "-") <= 1,
            "only one of GRAPH, --queries and --species can be standard input");
}

}  // namespace

void add_rwr(Command parent) {
    struct Options {
        GraphOptions input;
        mpi::RwrRequest request;
        std::string steps = "2";
    };
    const auto options = std::make_shared<Options>();
    mpi::RwrRequest& given = options->request;
    rwr::WalkOptions& walk = given.options.walk;

    Command command =
        parent.command("rwr", "Rank the nodes around query sets by random walk with restart, with p-values",
                       "chromawalk rwr hits.m8 --queries sets.gmt -o families.tsv --html families.html");
    command.option("--queries", given.queries, "The query sets: GMT, or a table of set and node")
        .required()
        .called("FILE");
    command.option("--species", given.species, "A table of node and species").called("FILE");
    command.option("--restart", walk.restart, "The chance of returning to the set at each step");
    command.option("--steps", options->steps, "Walk among the nodes within this many edges of the set")
        .called("N|all");
    command.option("--tolerance", walk.tolerance,
                   "Stop when an iteration changes the scores by this much in all");
    command.option("--max-iterations", walk.max_iterations, "Stop after this many iterations, with a warning")
        .at_least(1);
    const Option replicates =
        command
            .option("--replicates", given.options.replicates,
                    "Random sets for each query set; 0 gives no p-values (default: as many as the set needs)")
            .between(0, 1e12);
    command.option("--max-replicates", given.options.max_replicates, "Draw no more than these for a set")
        .between(1, 1e12)
        .excludes(replicates);
    command
        .option("--degree-range", given.options.degrees.range,
                "Draw them from nodes whose degree is within this of the set's lowest and highest")
        .at_least(0);
    command.flag("--match-each-degree", given.options.degrees.by_member,
                 "Instead draw one node for each member, within that of its own degree");
    command.option("--html", given.html, "Also write a page that draws each family").called("FILE");
    command.option("--work-dir", given.work_dir, "Save progress in this shared folder, and resume from it")
        .called("DIR");
    command.flag("--keep-work", given.keep_work, "Keep the work folder after success");
    options->input.add_to(command);
    command.run([options](mpi::Job& job, const CommonOptions& common) {
        mpi::RwrRequest& request = options->request;
        request.graph = options->input.source();
        request.options.walk.steps = parse_steps(options->steps);
        request.options.seed = common.seed;
        request.output = common.output;
        request.origin = options->input.origin("rwr", common);
        check(request);
        refuse_page_on_table(request.html, common);
        mpi::run_rwr(job, request);
    });
}

}  // namespace chromawalk::apps
