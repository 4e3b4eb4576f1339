#pragma once

#include <algorithm>
#include <cstddef>
#include <filesystem>
#include <functional>
#include <map>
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

/// The first of `places` that is a file, pipe or KMC database; empty if none is.
[[nodiscard]] std::string first_file(const Cells& places);

/// Looks for the files of a list in the current folder, then in the list's.
class PathFinder {
public:
    explicit PathFinder(const std::string& list) : folder_(std::filesystem::path(list).parent_path()) {}

    /// A file, pipe or KMC database.
    [[nodiscard]] std::optional<std::string> find(std::string_view cell) const;

    /// Adds the file, or the files with ';' or ',' between them. False, and none, unless all exist.
    bool append(std::string_view cell, Cells& files) const;

    /// Where `cell` is looked for, in order.
    [[nodiscard]] Cells places_of(std::string_view cell) const;

    /// Takes the first_file of a cell's places from another process, so that find() need not look. It still
    /// looks for a path that is missing there, such as a pipe on this machine.
    void remember(std::string cell, std::string file);

    /// Has find() look again for the cells of each row in which the others found no file.
    void forget_rows_without_files(Rows rows);

    /// The cells that find() or append() may be asked for, once each, without those that only this process
    /// can look up.
    [[nodiscard]] Cells shared_cells(Rows rows) const;

private:
    std::filesystem::path folder_;
    std::map<std::string, std::string, std::less<>> remembered_;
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
