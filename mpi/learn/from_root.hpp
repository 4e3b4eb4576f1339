#pragma once

#include <string>

#include "chromawalk/core/learn/predict/node_labels.hpp"
#include "chromawalk/io/learn/node_vectors.hpp"
#include "chromawalk/mpi/runtime/job.hpp"

// What the root alone reads, as only it has standard input, and all ranks need. Every call is collective.
namespace chromawalk::mpi {

/// The other ranks' matrices must be empty, and become the root's.
void share_from_root(Cluster& cluster, learn::Matrix& matrix);

[[nodiscard]] learn::Matrix load_vectors(Job& job, const graph::Names& nodes, const std::string& path,
                                         io::Missing missing);
[[nodiscard]] learn::NodeLabels load_labels(Job& job, const graph::Names& nodes, const std::string& path);

}  // namespace chromawalk::mpi
