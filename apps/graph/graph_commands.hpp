#pragma once

#include <string>

#include "chromawalk/core/graph/search.hpp"
#include "graph_options.hpp"

// Each adds one subcommand of `graph`, and lives in the file of its name.
namespace chromawalk::apps {

void add_graph_report(Command parent);
void add_graph_centrality(Command parent);
void add_graph_components(Command parent);
void add_graph_paths(Command parent);
void add_graph_spanning_tree(Command parent);
void add_graph_cover(Command parent);
void add_graph_filter(Command parent);
void add_graph_combine(Command parent);
void add_graph_holdout(Command parent);
void add_graph_convert(Command parent);
void add_graph_fetch(Command parent);

/// The option --weight-as.
class LengthOption {
public:
    Option add_to(Command& command);

    /// Warns if weights were asked for and `graph` has none.
    [[nodiscard]] graph::Length length(mpi::Job& job, const graph::Graph& graph) const;

private:
    std::string name_ = "hops";
};

}  // namespace chromawalk::apps
