#include "chromawalk/io/index/sample_sheet.hpp"

#include <cstdlib>
#include <iterator>
#include <map>
#include <utility>

#include "chromawalk/io/index/file_labels.hpp"
#include "chromawalk/io/index/kmc_header.hpp"
#include "chromawalk/io/table/column_names.hpp"
#include "chromawalk/io/table/numbers.hpp"

namespace chromawalk::io {
namespace {

constexpr std::string_view label_words =
    "label labels name names sample samples samplename sampleid id accession run strain isolate genome "
    "species organism";
constexpr std::string_view file_words =
    "path paths file files filename filepath fasta fastq fq fa bam cram sam";
constexpr std::string_view mate_words = "r read reads mate forward reverse fwd rev left right";

/// They head files only where the cells say so too: "reads" may be a count, and "assembly" an accession.
constexpr std::string_view vague_words =
    "name location sequence sequences assembly contigs input short long absolute";

bool is_label_heading(std::string_view name) {
    return consists_of(name, label_words);
}

bool may_head_files(std::string_view name) {
    const Cells words = words_of(name);
    return !words.empty() && !whole_number(words[0]) &&
           std::ranges::all_of(words, [](const std::string& word) {
               return is_among(word, file_words) || is_among(word, mate_words) ||
                      is_among(word, vague_words) || is_among(word, "1 2 3");
           });
}

bool is_file_heading(std::string_view name) {
    const bool is_mate =
        has_word_of(name, mate_words) && (has_word_of(name, "1 2") || !has_word_of(name, "r read reads"));
    return may_head_files(name) && (has_word_of(name, file_words) || is_mate);
}

/// "sample1 file1" is a sample whose file is missing.
bool is_sheet_header(const TableRow& top, Rows) {
    const auto is_numbered_label = [](const std::string& cell) {
        const Cells words = words_of(cell);
        return words.size() > 1 && is_among(words[0], label_words) && whole_number(words.back());
    };
    if (std::ranges::any_of(top.cells, is_numbered_label)) return false;
    return std::ranges::any_of(top.cells, is_file_heading) ||
           (top.size() > 1 && (is_label_heading(top[0]) || may_head_files(top[1])));
}

/// Such as an index or an annotation, which a pipeline's sheet lists beside the reads.
bool is_companion_file(std::string_view cell) {
    if (cell.ends_with(".gz")) cell.remove_suffix(3);
    const std::size_t dot = cell.rfind('.');
    return dot != std::string_view::npos &&
           is_among(cell.substr(dot + 1),
                    "bai crai csi tbi fai dict gtf gff gff3 gbk gbff bed vcf bcf md5 json csv tsv pdf html");
}

/// The most specific heading wins: a species or a run may have several samples.
std::optional<std::size_t> find_label_column(const Table& table, const PathFinder& paths) {
    const Cells& names = table.header.cells;
    const auto holds_files = [&](std::size_t column) {
        return is_file_heading(table.header[column]) ||
               std::ranges::any_of(table.rows, [&](const TableRow& row) {
                   return has_sequence_ending(row[column]) && paths.find(row[column]);
               });
    };
    if (const auto label = find_column(names, "label")) return label;
    const bool is_label_then_path = is_label_heading(names[0]) && holds_files(1);
    if (is_label_then_path) return 0;
    if (const auto sample = find_first(names, {"sample", "samplename", "sampleid", "id", "name", "biosample",
                                               "isolate", "strain", "specimen", "assemblyaccession"});
        sample && !holds_files(*sample))
        return sample;
    for (std::size_t column = 0; column < names.size(); ++column) {
        if (is_label_heading(names[column]) && !holds_files(column)) return column;
    }
    return holds_files(0) ? std::nullopt : std::optional<std::size_t>(0);
}

/// The rows of one sample may differ in lane or run, but those of a study or a group in far more.
void warn_of_merged_rows(Table& table, const SheetColumns& columns) {
    if (!columns.label ||
        has_word_of(table.header[*columns.label], "label sample samplename sampleid biosample"))
        return;
    std::map<std::string_view, const TableRow*> first_rows;
    for (const TableRow& row : table.rows) {
        const TableRow& first = *first_rows.emplace(row[*columns.label], &row).first->second;
        for (std::size_t column = 0; column < row.size(); ++column) {
            if (row[column] == first[column] || columns.holds_files(column) || table.header[column].empty())
                continue;
            return table.warn(row.line,
                              "{} gives the labels, so this row joins line {}, though {} differs (head the "
                              "right one 'label')",
                              table.show_column(*columns.label), first.line, table.show_column(column));
        }
    }
}

/// QIIME's manifests start their paths with $PWD.
std::string with_variable_expanded(std::string_view cell) {
    const std::size_t slash = cell.find('/');
    if (slash == std::string_view::npos || !(cell.starts_with('$') || cell.starts_with("~/"))) return "";
    std::string name(cell.starts_with('~') ? "HOME" : cell.substr(1, slash - 1));
    std::erase_if(name, [](char c) { return c == '{' || c == '}'; });
    const char* value = std::getenv(name.c_str());
    return value == nullptr ? "" : value + std::string(cell.substr(slash));
}

/// Nothing unless `cell` has ';' or ',' in it.
Cells parts_of(std::string_view cell) {
    const std::size_t mark = cell.find_first_of(";,");
    return mark == std::string_view::npos ? Cells() : cells_of(cell, cell[mark]);
}

Cells cells_and_parts(const TableRow& row) {
    Cells all = row.cells;
    for (const std::string& cell : row.cells) std::ranges::move(parts_of(cell), std::back_inserter(all));
    return all;
}

}  // namespace

std::string first_file(const Cells& places) {
    namespace fs = std::filesystem;
    for (const std::string& place : places) {
        std::error_code ignored;
        const fs::file_status status = fs::status(place, ignored);
        if (fs::exists(status) && !fs::is_directory(status)) return place;
        if (const auto prefix = kmc_prefix(place); prefix && fs::exists(*prefix + ".kmc_pre", ignored))
            return place;
    }
    return "";
}

Cells PathFinder::places_of(std::string_view cell) const {
    if (cell.empty()) return {};
    Cells places{std::string(cell), folder_ / cell, with_variable_expanded(cell)};
    places.erase(std::unique(places.begin(), places.end()), places.end());
    std::erase(places, "");
    return places;
}

std::optional<std::string> PathFinder::find(std::string_view cell) const {
    const auto known = remembered_.find(cell);
    std::string file = known != remembered_.end() ? known->second : first_file(places_of(cell));
    return file.empty() ? std::nullopt : std::optional(std::move(file));
}

void PathFinder::remember(std::string cell, std::string file) {
    const bool is_one_path = (cell.find('/') != std::string::npos || has_sequence_ending(cell)) &&
                             !is_url(cell) && parts_of(cell).empty();
    if (!file.empty() || !is_one_path) remembered_.emplace(std::move(cell), std::move(file));
}

void PathFinder::forget_rows_without_files(Rows rows) {
    const auto is_file = [&](const std::string& cell) {
        const auto known = remembered_.find(cell);
        return known != remembered_.end() && !known->second.empty();
    };
    for (const TableRow& row : rows) {
        const Cells cells = cells_and_parts(row);
        if (std::ranges::any_of(cells, is_file)) continue;
        for (const std::string& cell : cells) remembered_.erase(cell);
    }
}

Cells PathFinder::shared_cells(Rows rows) const {
    Cells all;
    for (const TableRow& row : rows) std::ranges::move(cells_and_parts(row), std::back_inserter(all));
    std::ranges::sort(all);
    all.erase(std::unique(all.begin(), all.end()), all.end());
    std::erase_if(all, [&](const std::string& cell) {
        return cell.empty() || std::ranges::any_of(places_of(cell), [](const std::string& place) {
                   return place.starts_with("/dev/std") || place.starts_with("/dev/fd/") ||
                          place.starts_with("/proc/");
               });
    });
    return all;
}

bool PathFinder::append(std::string_view cell, Cells& files) const {
    const auto append_all = [&](const Cells& parts) {
        Cells found;
        for (const std::string& part : parts) {
            if (auto path = find(part)) found.push_back(std::move(*path));
        }
        if (found.size() == parts.size()) files.insert(files.end(), found.begin(), found.end());
        return !found.empty() && found.size() == parts.size();
    };
    return append_all({std::string(cell)}) || append_all(parts_of(cell));
}

TableKind sample_sheet_kind(const PathFinder& paths) {
    const auto mentions_file = [&paths](const TableRow& row) {
        const std::string_view cell = row[row.size() > 1 ? 1 : 0];
        return std::ranges::any_of(row.cells, has_sequence_ending) ||
               cell.find('/') != std::string_view::npos || paths.find(cell);
    };
    // Without a header below it, a title must say what it is: it could be a path that is mistyped.
    const auto is_title = [](const TableRow& row) {
        return row.size() == 1 && has_word_of(row[0], "samples list table sheet");
    };
    return {.signs = {.is_header = is_sheet_header,
                      .may_be_header = is_sheet_header,
                      .is_data = mentions_file,
                      .is_title = is_title},
            .least_columns = 1,
            .spaces = OddSpaces::keep,
            .is_name = [&paths](std::string_view line) { return paths.find(line).has_value(); }};
}

std::optional<SheetColumns> find_sheet_columns(Table& table, const PathFinder& paths) {
    const auto is_default = [](const std::string& name) {
        return whole_number(name.substr(name.starts_with('V') ? 1 : 0)) || name == "x";
    };
    if (std::ranges::all_of(table.header.cells, is_default) || table.rows.empty()) return std::nullopt;

    SheetColumns columns{table.width() > 1 ? find_label_column(table, paths) : std::nullopt, {}};
    std::vector<std::size_t> references;
    std::vector<std::size_t> addresses;  // from which the files were fetched
    for (std::size_t column = 0; column < std::max(table.width(), table.header.size()); ++column) {
        const auto is_path = [&](const TableRow& row) {
            const std::string_view cell = row[column];
            return !is_companion_file(cell) &&
                   ((has_sequence_ending(cell) && !is_url(cell)) || paths.find(cell));
        };
        if (column == columns.label ||
            !(is_file_heading(table.header[column]) || std::ranges::any_of(table.rows, is_path)))
            continue;
        if (has_word_of(table.header[column], "ftp aspera galaxy")) {
            addresses.push_back(column);
            continue;
        }
        const bool is_reference =
            has_word_of(table.header[column], "ref reference adapter adapters primer primers host");
        (is_reference ? references : columns.files).push_back(column);
    }
    if (columns.files.empty()) columns.files = std::exchange(references, {});
    if (columns.files.empty()) columns.files = addresses;
    for (const std::size_t column : references)
        table.warn(0, "by its name, {} holds no samples, and is not read (head it 'path' to read it)",
                   table.show_column(column));
    if (columns.files.empty()) return std::nullopt;
    warn_of_merged_rows(table, columns);
    return columns;
}

}  // namespace chromawalk::io
