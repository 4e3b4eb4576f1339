#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "chromawalk/mpi/runtime/job.hpp"

namespace chromawalk::mpi {

/// Keeps k-mers by the share of the labels that have them. All bounds are inclusive.
struct ExportFilter {
    long double min_frequency = 0;
    long double max_frequency = 1;
    std::string with;  // a file of names, or ""
    long double with_fraction = 1;
    std::string without;
    long double without_fraction = 0;
};

struct ExportOptions {
    enum class Format : std::uint8_t { fasta, gfa, records, rtab, pyseer };

    std::string index;
    std::optional<std::string> label;
    Format format = Format::fasta;
    std::string output;
    std::optional<ExportFilter> filter = std::nullopt;  // not for records
};

/// Collective. With a filter, and for the presence formats, all ranks work; otherwise only the root does.
void export_index(Job& job, const ExportOptions& options);

}  // namespace chromawalk::mpi
