#pragma once

#include <string>
#include <vector>

namespace chromawalk::io {

struct Sample {
    std::string label;
    std::string path;

    friend bool operator==(const Sample&, const Sample&) = default;
};

/// Reads a table (see read_table) with a label in column 1 and a file in column 2: one Sample per file.
/// Further columns that name files add them to the label; other columns are ignored. A relative path is
/// tried against the current folder, then the list's. Every file must exist.
/// A header and titles are known by their words, never by a missing file, so no sample is silently lost.
[[nodiscard]] std::vector<Sample> read_sample_list(const std::string& path);

/// A file's name without its folder and its format and compression endings; "stdin" for "-".
[[nodiscard]] std::string label_of_file(const std::string& path);

}  // namespace chromawalk::io
