#pragma once

#include <optional>
#include <string>

#include "chromawalk/io/store/dataset.hpp"
#include "chromawalk/io/text/text_output.hpp"
#include "chromawalk/mpi/runtime/job.hpp"

namespace chromawalk::mpi {

/// What `--report` writes: the version, the layout, and the cost of each stage and of the whole run.
class Report {
public:
    /// Before the work, so that a `path` that cannot be written fails then. "" is no report.
    Report(Job& job, const std::string& path);

    /// Collective.
    void write(const io::Attributes& options = {});

private:
    Job& job_;
    bool is_wanted_;
    std::optional<io::TextOutput> file_;  // on the root
};

}  // namespace chromawalk::mpi
