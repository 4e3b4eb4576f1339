#pragma once

#include <string>
#include <vector>

#include "chromawalk/core/cohort/selection.hpp"
#include "chromawalk/io/cohort/presence_text.hpp"
#include "chromawalk/io/index/index_file.hpp"
#include "chromawalk/mpi/index/export/export.hpp"

// The rows that a filter selects. Each of these is collective.
namespace chromawalk::mpi {

/// The root reads the groups' files.
[[nodiscard]] cohort::Selection read_selection(Job& job, const io::IndexFile& file,
                                               const ExportOptions& options);

/// In the order of the rows.
void write_selected_rows(Job& job, const io::IndexFile& file, const cohort::Selection& selection,
                         io::PresenceFormat format, const std::string& path);

/// For the root: their nodes, ascending, joined where they follow each other on a path.
[[nodiscard]] std::vector<Range> gather_selected_stretches(Job& job, const io::IndexFile& file,
                                                           const cohort::Selection& selection);

}  // namespace chromawalk::mpi
