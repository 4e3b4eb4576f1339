#pragma once

#include <string>

#include "chromawalk/core/overlap/walks.hpp"
#include "chromawalk/io/overlap/overlap_file.hpp"

namespace chromawalk::io {

/// Gives each read of the graph its sequence, from FASTA or FASTQ. Other records are passed over.
void load_sequences(const std::string& path, OverlapFile& file);

/// GFA 1. A unitig has a sequence if all its reads have one.
void write_unitigs(const OverlapFile& file, const overlap::UnitigGraph& layout, TextOutput& output);

/// A table of where each read lies in its unitig.
void write_placements(const OverlapFile& file, const overlap::UnitigGraph& layout, TextOutput& output);

}  // namespace chromawalk::io
