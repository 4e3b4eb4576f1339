#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "chromawalk/io/index/index_file.hpp"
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

/// For a cluster of one, without the options' files. Returns the lines, in which a read's name is its number.
[[nodiscard]] std::string locate_in_memory(Job& job, const io::IndexFile& file, const LocateOptions& options,
                                           std::span<const std::string_view> reads);

}  // namespace chromawalk::mpi
