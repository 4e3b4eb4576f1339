#pragma once

#include <cstdint>
#include <optional>

#include "chromawalk/core/coordinates/coordinates.hpp"
#include "chromawalk/core/counts/counts.hpp"
#include "chromawalk/io/text/text_output.hpp"

// Of `label`, or of all labels.
namespace chromawalk::io {

/// Numbered sequences that hold each k-mer once. Those of one sequence have one count, which its header has
/// as `ka:f:`. The counts of several labels are added.
void export_counted_fasta(const index::Index& index, const counts::Counts& counts,
                          std::optional<annotation::Label> label, TextOutput& output);

/// The records, as FASTA. About `letters_at_once` are spelled together.
void export_records(const kmer::Graph& graph, const coordinates::Coordinates& coordinates,
                    std::optional<annotation::Label> label, std::uint64_t letters_at_once,
                    TextOutput& output);

}  // namespace chromawalk::io
