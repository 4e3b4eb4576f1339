#include "chromawalk/io/index/sample_list.hpp"

#include <algorithm>
#include <filesystem>
#include <optional>
#include <span>

#include "chromawalk/core/error.hpp"
#include "chromawalk/io/index/kmc_input.hpp"
#include "chromawalk/io/table/table_reader.hpp"
#include "chromawalk/io/text/ascii.hpp"
#include "chromawalk/io/text/encoding.hpp"

namespace chromawalk::io {
namespace {

namespace fs = std::filesystem;

// Word lists, with a blank on both sides of every word.
constexpr std::string_view compression_endings = " gz gzip bgz bgzf xz bz2 bzip2 zst zstd ";
constexpr std::string_view format_endings = " fa fasta fna ffn frn fas fsa faa mfa fq fastq seq txt ";
constexpr std::string_view label_words =
    " label labels name names sample samples samplename sampleid id accession run strain isolate genome "
    "species organism ";
constexpr std::string_view path_words =
    " path paths file files filename filepath name location fasta fastq reads sequence sequences assembly "
    "input ";
constexpr std::string_view title_words = " samples list table sheet ";

bool is_among(std::string_view word, std::string_view list) {
    return word.find(' ') == std::string_view::npos &&
           list.find(fmt::format(" {} ", lower_case(word))) != std::string_view::npos;
}

std::vector<std::string> words_of(std::string_view text) {
    std::vector<std::string> words(1);
    for (const char c : text) {
        if (std::string_view(" _-.:,").find(c) == std::string_view::npos) {
            words.back() += c;
        } else {
            words.emplace_back();
        }
    }
    std::erase(words, "");
    return words;
}

bool consists_of(std::string_view text, std::string_view list) {
    const auto words = words_of(text);
    return !words.empty() &&
           std::ranges::all_of(words, [&](const auto& word) { return is_among(word, list); });
}

bool strip_ending(std::string_view& name, std::string_view endings) {
    const std::size_t dot = name.rfind('.');
    if (dot == std::string_view::npos || dot == 0 || !is_among(name.substr(dot + 1), endings)) return false;
    name = name.substr(0, dot);
    return true;
}

std::string_view without_endings(std::string_view name) {
    while (strip_ending(name, compression_endings)) continue;
    strip_ending(name, format_endings);
    return name;
}

bool has_sequence_ending(std::string_view field) {
    return without_endings(field).size() < field.size();
}

class ListReader {
public:
    explicit ListReader(const std::string& path) : name_(path), folder_(fs::path(path).parent_path()) {}

    /// The number of rows above the first sample.
    [[nodiscard]] std::size_t count_heading(std::span<const TableRow> rows) const {
        std::size_t titles = 0;
        for (std::size_t i = 0; i < rows.size() && !mentions_file(rows[i]); ++i) {
            if (is_header(rows[i])) return i + 1;
            if (i == titles && is_title(rows[i])) ++titles;
        }
        return titles;
    }

    void append_samples(const TableRow& row, std::vector<Sample>& samples) const {
        const std::string& label = row.fields[0];
        if (label.empty()) fail(row, "column 1 is empty (give every file a label)");
        if (row.fields.size() < 2 || row.fields[1].empty()) {
            fail(row, fmt::format("'{}' has no file in column 2 (a row is a label, then a path; "
                                  "start any other line with #)",
                                  label));
        }
        for (std::size_t column = 1; column < row.fields.size(); ++column) {
            const std::string& field = row.fields[column];
            if (auto file = find_file(field)) {
                samples.push_back({without_odd_spaces(label), std::move(*file)});
            } else if (column == 1 && find_file(label)) {
                fail(row, "the file is in column 1 (put the label first, then the path)");
            } else if (column == 1 ||
                       (has_sequence_ending(field) && field.find("://") == std::string::npos)) {
                fail(row, fmt::format("'{}' is not a file (paths start at the current folder or the list's; "
                                      "start a line that is no sample with #)",
                                      field));
            }
        }
    }

private:
    [[nodiscard]] std::optional<std::string> find_file(const std::string& field) const {
        for (const fs::path& candidate : {fs::path(field), folder_ / field}) {
            std::error_code ignored;
            const fs::file_status status = fs::status(candidate, ignored);
            if ((fs::exists(status) && !fs::is_directory(status)) || kmc_prefix(candidate)) return candidate;
        }
        return std::nullopt;
    }

    [[nodiscard]] bool mentions_file(const TableRow& row) const {
        if (std::ranges::any_of(row.fields, has_sequence_ending)) return true;
        return row.fields.size() > 1 &&
               (row.fields[1].find('/') != std::string::npos || find_file(row.fields[1]).has_value());
    }

    static bool is_header(const TableRow& row) {
        return row.fields.size() > 1 &&
               (consists_of(row.fields[0], label_words) || consists_of(row.fields[1], path_words) ||
                (consists_of(row.fields[0], path_words) && consists_of(row.fields[1], label_words)));
    }

    // Without a header below it, a title must say what it is: it could be a label that lacks its file.
    static bool is_title(const TableRow& row) {
        const auto is_title_word = [](const std::string& word) { return is_among(word, title_words); };
        return row.fields.size() == 1 && std::ranges::any_of(words_of(row.fields[0]), is_title_word);
    }

    [[noreturn]] void fail(const TableRow& row, std::string_view problem) const {
        throw Error("{}:{}: {}", name_, row.line, problem);
    }

    std::string name_;
    fs::path folder_;
};

}  // namespace

std::vector<Sample> read_sample_list(const std::string& path) {
    const std::vector<TableRow> rows = read_table(path, OddSpaces::keep);
    const ListReader list(path);
    std::vector<Sample> samples;
    for (const TableRow& row : std::span(rows).subspan(list.count_heading(rows))) {
        list.append_samples(row, samples);
    }
    if (samples.empty()) throw Error("{}: lists no samples (a row is a label, then a path)", path);
    return samples;
}

std::string label_of_file(const std::string& path) {
    if (path == "-") return "stdin";
    std::string label(without_endings(fs::path(path).filename().string()));
    ensure_utf8(label);
    return without_odd_spaces(label);
}

}  // namespace chromawalk::io
