#include "chromawalk/io/index/sample_list.hpp"

#include <filesystem>
#include <map>
#include <set>
#include <utility>

#include "chromawalk/io/index/file_labels.hpp"
#include "chromawalk/io/index/kmc_header.hpp"
#include "chromawalk/io/index/sample_sheet.hpp"
#include "chromawalk/io/system/log.hpp"
#include "chromawalk/io/table/column_names.hpp"
#include "chromawalk/io/table/numbers.hpp"

namespace chromawalk::io {
namespace {

namespace fs = std::filesystem;

bool is_no_entry(std::string_view cell) {
    return is_missing(cell) || is_among(cell, "- . none");
}

/// "label : path ; path ! count" as a row of a table, with the count in `count`. Nothing for another form.
std::optional<Cells> kmtricks_cells(std::string_view line, std::string_view& count) {
    const std::size_t colon = line.find(':');
    if (colon == std::string_view::npos) return std::nullopt;
    const std::size_t mark = std::min(line.find('!', colon), line.size());
    count = trimmed(line.substr(mark));
    Cells cells = cells_of(line.substr(colon + 1, mark - colon - 1), ';');
    cells.insert(cells.begin(), std::string(trimmed(line.substr(0, colon))));
    return cells;
}

std::optional<Table> read_kmtricks(const TextLines& text, const PathFinder& paths) {
    const auto first = std::ranges::find_if_not(text.lines(), is_blank_or_comment);
    if (first == text.lines().end() || paths.find(trimmed(*first))) return std::nullopt;
    std::string_view count;
    const std::optional<Cells> top = kmtricks_cells(*first, count);
    if (!top || top->size() < 2) return std::nullopt;
    const bool is_spaced =
        first->find(" : ") == first->find(':') - 1 && first->find_first_of("\t,") == std::string_view::npos;
    if (!is_spaced && (!paths.find((*top)[1]) || (*top)[0].find_first_of("\t,;") != std::string::npos))
        return std::nullopt;

    Table table;
    table.name = text.name();
    std::uint64_t counts = 0;
    for (std::uint64_t line = 1; line <= text.lines().size(); ++line) {
        if (is_blank_or_comment(text.lines()[line - 1])) continue;
        const std::optional<Cells> cells = kmtricks_cells(text.lines()[line - 1], count);
        if (!cells || cells->size() < 2)
            table.fail(line, "expected 'label : path ; path', as in the first line");
        table.rows.push_back({*cells, line});
        counts += count.empty() ? 0 : 1;
    }
    if (counts > 0)
        table.warn(0, "the counts after '!' in {} are not used (--min-count applies to all)",
                   show_count(counts, "line"));
    return table;
}

class ListReader {
public:
    ListReader(Table& table, const PathFinder& paths) : table_(table), paths_(paths) {}

    std::vector<Sample> read() {
        if (const std::optional<SheetColumns> columns = find_sheet_columns(table_, paths_)) {
            for (const TableRow& row : table_.rows) add_sheet_row(row, *columns);
        } else {
            for (const TableRow& row : table_.rows) add_plain_row(row);
        }
        if (samples_.empty()) table_.fail(0, "lists no samples (a row is a path, or a label and then paths)");
        report(unread_, "is not a file, and is not read", "such cell");
        report(odd_labels_, "may be meant as a file, but is taken as a label", "such row");
        report(joined_,
               "makes one sample with the other files of its row, though they are not named as mates",
               "such row");
        warn_of_shared_files();
        return std::move(samples_);
    }

private:
    void report(const CellTally& cells, std::string_view remark, std::string_view noun) {
        if (cells.count > 0)
            table_.warn(cells.line, "'{}' {} ({} in all)", cells.cell, remark, show_count(cells.count, noun));
    }

    void add_sheet_row(const TableRow& row, const SheetColumns& columns) {
        Cells files;
        for (std::size_t column = 0; column < row.size(); ++column) {
            const std::string_view cell = row[column];
            if (column == columns.label || is_no_entry(cell)) continue;
            if (columns.holds_files(column)) {
                if (paths_.append(cell, files)) continue;
                if (cell.find_first_of("./") != std::string_view::npos) refuse_path(row, cell);
                unread_.add(row, column);
            } else if (is_url(cell) && has_sequence_ending(cell)) {
                unread_.add(row, column);
            }
        }
        if (files.empty()) {
            const auto is_filled = [&](std::size_t column) { return !is_no_entry(row[column]); };
            const auto filled = std::ranges::find_if(columns.files, is_filled);
            if (filled != columns.files.end()) refuse_path(row, row[*filled]);
            table_.fail(row.line, "the row has no file in {} (fill it in, or start the line with #)",
                        table_.show_column(columns.files[0]));
        }
        if (!columns.label) return add_unlabelled(row, files);
        add_labelled(row, *columns.label, files);
    }

    void add_plain_row(const TableRow& row) {
        Cells files;
        if (row.size() == 1) {
            if (!paths_.append(row[0], files)) refuse_path(row, row[0]);
            return add_unlabelled(row, files);
        }
        for (std::size_t column = 1; column < row.size(); ++column) {
            const std::string_view cell = row[column];
            if (paths_.append(cell, files) || is_no_entry(cell)) continue;
            if (has_sequence_ending(cell) && (column == 1 || !is_url(cell))) refuse_path(row, cell);
            if (column == 1 && paths_.find(row[0]))
                table_.fail(row.line,
                            "the file is in column 1 (put the label first, or add the header: path, label)");
            if (column == 1) refuse_path(row, cell);
            unread_.add(row, column);
        }
        if (files.empty())
            table_.fail(row.line,
                        "'{}' has no file (a row is a label, then a path; start any other line with #)",
                        row[0]);
        if (const std::optional<std::string> mate = first_mate(row, files)) {
            files.insert(files.begin(), *mate);
            if (files.size() > 2 || !are_named_as_mates(files[0], files[1])) joined_.add(row, 0);
            return add_unlabelled(row, files);
        }
        add_labelled(row, 0, files);
    }

    /// Column 1, if it is one more file. A label may well be the name of its own file, or by chance that of
    /// another.
    std::optional<std::string> first_mate(const TableRow& row, const Cells& files) {
        const std::string_view cell = row[0];
        std::optional<std::string> path = paths_.find(cell);
        const auto is_same = [&](const std::string& file) {
            std::error_code ignored;
            return fs::path(file).filename() == cell || (path && fs::equivalent(file, *path, ignored)) ||
                   (path && kmc_prefix(file) && kmc_prefix(file) == kmc_prefix(*path));
        };
        const fs::path named = cell;
        const bool looks_like_path =
            has_sequence_ending(cell) || has_sequence_ending(named.stem().string()) ||
            (named.has_parent_path() && named.parent_path() == fs::path(row[1]).parent_path());
        if ((!path && !looks_like_path) || std::ranges::any_of(files, is_same)) return std::nullopt;
        if (path && (has_sequence_ending(cell) || cell.find('/') != std::string_view::npos ||
                     !has_sequence_ending(files[0])))
            return path;
        odd_labels_.add(row, 0);
        return std::nullopt;
    }

    void add_labelled(const TableRow& row, std::size_t column, const Cells& files) {
        if (row[column].empty())
            table_.fail(row.line, "{} is empty (give every file a label)", table_.show_column(column));
        const std::string label = without_odd_spaces(std::string(row[column]));
        for (const std::string& file : files) samples_.push_back({label, file});
    }

    void add_unlabelled(const TableRow& row, const Cells& files) {
        const std::string label = files.size() == 1 ? "" : label_of_mates(files.front(), files.back());
        const auto [earlier, is_new] = made_labels_.emplace(label, row.line);
        if (!is_new && !label.empty())
            table_.fail(
                row.line,
                "these files and those of line {} would both be labelled '{}' (put labels before them)",
                earlier->second, label);
        for (const std::string& file : files) samples_.push_back({label, file});
    }

    /// Such as a reference or a control in a column of its own.
    void warn_of_shared_files() {
        std::map<std::string_view, std::string_view> label_of_path;
        std::set<std::string_view> shared;
        for (const Sample& sample : samples_) {
            if (label_of_path.emplace(sample.path, sample.label).first->second != sample.label)
                shared.insert(sample.path);
        }
        if (!shared.empty())
            table_.warn(0, "'{}' is read into several samples ({} in all; is it a reference or a control?)",
                        *shared.begin(), show_count(shared.size(), "such file"));
    }

    [[noreturn]] void refuse_path(const TableRow& row, std::string_view cell) const {
        if (is_url(cell)) table_.fail(row.line, "'{}' is a URL, not a file (download it first)", cell);
        table_.fail(row.line,
                    "'{}' is not a file (paths start at the current folder or the list's; start a line that "
                    "is no sample with #)",
                    cell);
    }

    Table& table_;
    const PathFinder& paths_;
    std::vector<Sample> samples_;
    std::map<std::string, std::uint64_t> made_labels_;  // and their lines
    CellTally unread_;
    CellTally odd_labels_;
    CellTally joined_;
};

}  // namespace

Table read_sample_table(const std::string& path, const PathFinder& paths) {
    const TextLines text(path);
    std::optional<Table> table = read_kmtricks(text, paths);
    return table ? std::move(*table) : read_table(text, sample_sheet_kind(paths));
}

std::vector<Sample> samples_of(Table table, const PathFinder& paths, std::vector<std::string>& warnings) {
    std::vector<Sample> samples = ListReader(table, paths).read();
    warnings.insert(warnings.end(), table.warnings.begin(), table.warnings.end());
    return samples;
}

std::vector<Sample> read_sample_list(const std::string& path, std::vector<std::string>& warnings) {
    const PathFinder paths(path);
    return samples_of(read_sample_table(path, paths), paths, warnings);
}

}  // namespace chromawalk::io
