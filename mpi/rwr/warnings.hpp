#pragma once

#include <string>
#include <vector>

#include "chromawalk/mpi/rwr/families.hpp"

namespace chromawalk::mpi {

/// What limits one set's result, each with its remedy. `converged` is about the set's own walk.
[[nodiscard]] std::vector<std::string> warnings_for(const rwr::Family& family, const SetTest& set,
                                                    bool converged, const graph::Graph& graph,
                                                    const FamilyOptions& options);

}  // namespace chromawalk::mpi
