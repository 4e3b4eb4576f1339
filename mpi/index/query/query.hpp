#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "chromawalk/mpi/runtime/job.hpp"

namespace chromawalk::mpi {

struct QueryOptions {
    /// For `records`, see match_records.hpp.
    enum class Format : std::uint8_t { table, themisto, summary, records };
    enum class Partition : std::uint8_t { automatic, replicate, shard };

    std::string index;
    std::vector<std::string> reads;
    std::string output;
    long double min_fraction = 0.7L;
    std::optional<std::uint64_t> top;
    bool runs = false;
    Format format = Format::table;
    bool paired = false;             // then `reads` are one file, or an even number
    bool fraction_of_found = false;  // and not of the valid k-mers
    Partition partition = Partition::automatic;
    bool counts = false;
};

struct QueryPlan;

/// Collective. Answers the reads in their order, within the job's memory.
void query_index(Job& job, const QueryOptions& options);

/// Likewise with a plan of the caller's. No plan changes the answer.
void query_index(Job& job, const QueryOptions& options, const QueryPlan& plan);

}  // namespace chromawalk::mpi
