#include "graph_commands.hpp"

#include "../commands.hpp"

namespace chromawalk::apps {

void add_graph(Command parent) {
    const Command group = parent.group("graph", "Describe, analyse, convert and split graphs");
    for (const auto add : {add_graph_report, add_graph_centrality, add_graph_components, add_graph_paths,
                           add_graph_spanning_tree, add_graph_cover, add_graph_filter, add_graph_combine,
                           add_graph_holdout, add_graph_convert, add_graph_fetch}) {
        add(group);
    }
}

Option LengthOption::add_to(Command& command) {
    return command.option("--weight-as", name_, "The length of an edge: 1, its weight, or 1 over its weight")
        .one_of({"hops", "cost", "inverse"});
}

graph::Length LengthOption::length(mpi::Job& job, const graph::Graph& graph) const {
    if (name_ == "hops") return graph::Length::hops;
    if (!graph.weighted()) job.log.warn("the graph has no weights, so --weight-as {} counts hops", name_);
    return name_ == "cost" ? graph::Length::cost : graph::Length::inverse;
}

}  // namespace chromawalk::apps
