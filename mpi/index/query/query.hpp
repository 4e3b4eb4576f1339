#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "chromawalk/mpi/runtime/job.hpp"

namespace chromawalk::mpi {

struct QueryOptions {
    std::string index;
    std::vector<std::string> reads;
    std::string output;
    long double min_fraction = 0.7L;
    std::optional<std::uint64_t> top;
    bool runs = false;
};

/// Collective. Every rank loads the index. The root streams the reads and deals them out, and writes the
/// answers in the order of the reads.
void query_index(Job& job, const QueryOptions& options);

}  // namespace chromawalk::mpi
