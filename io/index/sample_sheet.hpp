#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "chromawalk/io/table/header.hpp"

// Which cells of a list of samples are files, and which columns a header gives to files and labels.
namespace chromawalk::io {

[[nodiscard]] inline bool is_url(std::string_view cell) {
    return cell.find("://") != std::string_view::npos;
}

/// Looks for the files of a list in the current folder, then in the list's.
class PathFinder {
public:
    explicit PathFinder(const std::string& list) : folder_(std::filesystem::path(list).parent_path()) {}

    /// A file, pipe or KMC database.
    [[nodiscard]] std::optional<std::string> find(std::string_view cell) const;

    /// Adds the file, or the files with ';' or ',' between them. False, and none, unless all exist.
    bool append(std::string_view cell, Cells& files) const;

private:
    std::filesystem::path folder_;
};

/// `paths` must outlive it.
[[nodiscard]] TableKind sample_sheet_kind(const PathFinder& paths);

struct SheetColumns {
    std::optional<std::size_t> label;
    std::vector<std::size_t> files;  ///< At least one.

    [[nodiscard]] bool holds_files(std::size_t column) const { return std::ranges::count(files, column) > 0; }
};

/// Nothing for a table without a telling header. Warns of columns whose files are no samples.
[[nodiscard]] std::optional<SheetColumns> find_sheet_columns(Table& table, const PathFinder& paths);

}  // namespace chromawalk::io
