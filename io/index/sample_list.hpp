#pragma once

#include <string>
#include <vector>

namespace chromawalk::io {

class PathFinder;
struct Table;

struct Sample {
    std::string label;  ///< Empty for a lone path, which counts as one on the command line does.
    std::string path;

    friend bool operator==(const Sample&, const Sample&) = default;
};

/// One Sample per file of a list: a table of labels and paths, of paths alone, or kmtricks' "label : path ;
/// path". A relative path is tried against the current folder, then the list's. A header and titles are known
/// by their words, never by a missing file, and a cell that may be a path is read, refused or counted in
/// `warnings`.
[[nodiscard]] std::vector<Sample> read_sample_list(const std::string& path,
                                                   std::vector<std::string>& warnings);

/// The same in two steps, between which others may look up the table's cells for `paths`.
[[nodiscard]] Table read_sample_table(const std::string& path, const PathFinder& paths);
[[nodiscard]] std::vector<Sample> samples_of(Table table, const PathFinder& paths,
                                             std::vector<std::string>& warnings);

}  // namespace chromawalk::io
