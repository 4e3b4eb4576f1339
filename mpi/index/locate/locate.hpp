#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "chromawalk/mpi/runtime/job.hpp"

namespace chromawalk::mpi {

struct LocateOptions {
    std::string index;
    std::vector<std::string> reads;
    std::string output;
    std::optional<std::string> label;
    std::optional<std::uint64_t> max_hits;  // lines of one read
    bool aligns = false;
};

/// Collective. Writes where the reads lie in the records, in their order, within the job's memory.
void locate_reads(Job& job, const LocateOptions& options);

}  // namespace chromawalk::mpi
