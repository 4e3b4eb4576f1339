#pragma once

#include <optional>
#include <string>
#include <vector>

#include "chromawalk/core/overlap/walks.hpp"
#include "chromawalk/io/overlap/overlap_file.hpp"
#include "chromawalk/io/system/log.hpp"

namespace chromawalk::io {

/// Gives each read of the graph its sequence, from a file of reads. Other records are passed over.
void load_sequences(const std::string& path, OverlapFile& file, Log& log);

/// From the file `reads`, or else from the segments of GFA. Empty for a unitig with a read that has no
/// sequence.
[[nodiscard]] std::vector<std::string> spell_unitigs(const OverlapFile& file,
                                                     const overlap::UnitigGraph& layout,
                                                     const std::optional<std::string>& reads, Log& log);

/// As GFA 1. Each sequence is freed once it is written.
void write_unitigs(const overlap::UnitigGraph& layout, std::vector<std::string> sequences,
                   TextOutput& output);

/// A table of where each read lies in its unitig.
void write_placements(const OverlapFile& file, const overlap::UnitigGraph& layout, TextOutput& output);

}  // namespace chromawalk::io
