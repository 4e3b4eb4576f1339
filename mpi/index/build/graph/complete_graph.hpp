#pragma once

#include <vector>

#include "chromawalk/core/kmer/digest.hpp"
#include "chromawalk/io/index/layout.hpp"
#include "chromawalk/mpi/store/blocks.hpp"

namespace chromawalk::mpi {

/// Collective. Numbers the k-mers of the fragments by their bases. Each is a row, and after it starts an
/// empty row that runs up to the next. Sets the k-mers and rows of `content`, and returns each label's tally.
[[nodiscard]] std::vector<kmer::Tally> write_complete_graph(Job& job, const BlockFiles& fragments,
                                                            bool with_last_edges, io::IndexContent& content,
                                                            SharedFile& file);

}  // namespace chromawalk::mpi
