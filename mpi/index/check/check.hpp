#pragma once

#include <optional>
#include <string>

#include "chromawalk/io/index/gather_inputs.hpp"
#include "chromawalk/mpi/runtime/job.hpp"

namespace chromawalk::mpi {

struct CheckOptions {
    std::string index;
    io::InputRequest inputs;              // may name none
    std::optional<std::string> label_by;  // nothing: as the index was built
};

/// Collective. Throws at the first fault; else returns a sentence that says what was verified.
[[nodiscard]] std::string check_index(Job& job, const CheckOptions& options);

}  // namespace chromawalk::mpi
