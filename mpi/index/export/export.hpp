#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "chromawalk/mpi/runtime/job.hpp"

namespace chromawalk::mpi {

struct ExportOptions {
    enum class Format : std::uint8_t { fasta, gfa, records };

    std::string index;
    std::optional<std::string> label;
    Format format = Format::fasta;
    std::string output;
};

/// On one rank, within the job's memory.
void export_index(Job& job, const ExportOptions& options);

}  // namespace chromawalk::mpi
