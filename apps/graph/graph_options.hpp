#pragma once

#include <optional>
#include <string>

#include "../command_line.hpp"
#include "chromawalk/io/store/dataset.hpp"
#include "chromawalk/mpi/graph/load.hpp"

namespace chromawalk::apps {

/// The argument GRAPH and the options that say how to read it.
class GraphOptions {
public:
    /// Adds them all, and --memory, to `command`.
    void add_to(Command& command);

    /// The same for a graph that may be left out, and so has an option of its own.
    void add_as_option(Command& command, const std::string& name, const std::string& help);

    [[nodiscard]] mpi::GraphSource source() const;

    /// Collective. The whole graph, on every rank.
    [[nodiscard]] graph::Graph load(mpi::Job& job) const { return mpi::load_graph(job, source()); }

    /// What a stored result says about where it came from. `step` is the command and its own options.
    [[nodiscard]] io::Attributes origin(const std::string& step, const CommonOptions& common) const;

private:
    void add_reading_options(Command& command);

    mpi::GraphSource source_;
    bool multigraph_ = false;
    std::string combine_ = "max";
    std::string layout_ = "auto";
};

}  // namespace chromawalk::apps
