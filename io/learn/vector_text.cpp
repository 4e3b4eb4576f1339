#include "chromawalk/io/learn/vector_text.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <optional>
#include <utility>

#include "chromawalk/io/graph/fields.hpp"
#include "chromawalk/io/graph/node_table.hpp"
#include "chromawalk/io/graph/table_sample.hpp"
#include "chromawalk/io/learn/name_words.hpp"
#include "chromawalk/io/text/encoding.hpp"
#include "chromawalk/io/text/limits.hpp"

namespace chromawalk::io {
namespace {

constexpr std::size_t sample_rows = 50;

using Lines = std::span<const std::string_view>;

struct Syntax {
    std::optional<std::uint64_t> announced_rows{};  // only word2vec text has them
    std::size_t columns = 0;                        // of numbers
    std::uint64_t first_line = 1;
    char separator = ' ';
    std::size_t name_column = 0;
    Decimal decimal = Decimal::unknown;
};

/// Word2vec text knows no quotes.
void split_words(std::string_view line, Fields& words) {
    words.clear();
    for (std::size_t end = 0, begin = 0; (begin = line.find_first_not_of(" \t", end)) != line.npos;) {
        end = std::min(line.find_first_of(" \t", begin), line.size());
        if (words.size() == max_columns) break;
        words.push_back(line.substr(begin, end - begin));
    }
}

std::optional<Syntax> word2vec_syntax(Lines lines) {
    Fields words;
    if (!lines.empty()) split_words(lines[0], words);
    const auto rows = words.size() == 2 ? whole_number(words[0]) : std::nullopt;
    const auto columns = rows ? whole_number(words[1]) : std::nullopt;
    if (!columns) return std::nullopt;
    if (lines.size() > 1) split_words(lines[1], words);

    // With one number on each line, only the count tells the first from a row of a table.
    const std::size_t seen = lines.size() - 1 - std::ranges::count(lines, "");
    const bool count_fits = seen + 1 < sample_rows ? *rows == seen : *rows >= seen;
    if (words.size() <= 2 && !(count_fits && (*columns == 1 || seen == 0))) return std::nullopt;
    return Syntax{.announced_rows = rows, .columns = *columns, .first_line = 2};
}

/// Columns may be named by their numbers, as pandas does.
bool is_header(const SampleRow& row, std::size_t name_column) {
    const std::span<const std::string> cells =
        std::span(row.cells).subspan(std::min(name_column + 1, row.cells.size()));
    const auto is_word = [](const std::string& cell) { return !is_number(cell) && !is_missing(cell); };
    if (!cells.empty() && std::ranges::all_of(cells, is_word)) return true;
    std::uint64_t number = !cells.empty() && cells[0] == "0" ? 0 : 1;
    return (row[name_column].empty() || find_node_column(row.cells) == name_column) &&
           std::ranges::all_of(cells,
                               [&](const std::string& cell) { return cell == std::to_string(number++); });
}

Syntax table_syntax(const std::string& name, Lines lines) {
    TableSample sample = sample_table(name, lines, "");
    Syntax syntax{.first_line = lines.size() + 1, .separator = sample.separator};
    if (sample.rows.empty()) return syntax;

    // Before the names may stand empty columns, and row numbers without a heading.
    const SampleRow& top = sample.rows.front();
    std::size_t& column = syntax.name_column;
    while (std::ranges::all_of(sample.rows, [&](const SampleRow& row) { return row[column].empty(); }))
        ++column;
    if (sample.rows.size() > 1) {
        const SampleRow& next = sample.rows[1];
        const bool is_short =
            top.cells.size() + 1 == next.cells.size() && find_node_column(top.cells) == column;
        const bool is_unnamed = top[column].empty() &&
                                (find_node_column(top.cells) == column + 1 || !is_number(next[column + 1]));
        const bool has_header = is_short || is_header(top, column + is_unnamed);
        if (is_short || (is_unnamed && has_header)) ++column;
        if (has_header) sample.rows.pop_front();
    }
    syntax.first_line = sample.rows.front().line;
    syntax.columns =
        sample.rows.front().cells.size() - std::min(column + 1, sample.rows.front().cells.size());
    for (const SampleRow& row : sample.rows) {
        for (std::size_t i = column + 1; i < row.cells.size(); ++i) {
            const bool has_comma =
                row[i].find(',') != std::string::npos && row[i].find('.') == std::string::npos;
            if (has_comma && !may_be_grouped(row[i].substr(row[i].starts_with('-')), ','))
                syntax.decimal = Decimal::comma_is_seen;
        }
    }
    return syntax;
}

float parse_value(std::string_view text, Decimal decimal) {
    float value = 0;
    if (decimal == Decimal::unknown) {
        const auto [end, error] = std::from_chars(text.begin(), text.end(), value);
        if (error == std::errc() && end == text.end() && std::isfinite(value)) return value;
    }
    if (is_missing(text)) throw Error("a value is missing (fill it in, or leave the node out)");
    const bool is_negative = text.starts_with('-');
    const std::string_view size = text.substr(is_negative ? 1 : 0);
    if (!is_number(text))
        throw Error("'{}' is not a finite number (only the first column may hold text)", text);
    if (may_be_grouped(size, decimal == Decimal::unknown ? ',' : '.')) {
        throw Error("'{}' may have decimals or thousands (save the table with decimal points, ungrouped)",
                    text);
    }
    try {
        value = static_cast<float>(parse_weight(size, decimal));
    } catch (const Error&) {
        value = HUGE_VALF;
    }
    if (!std::isfinite(value)) throw Error("'{}' is out of range (scale the column)", text);
    return is_negative ? -value : value;
}

class RowReader {
public:
    explicit RowReader(const Syntax& syntax) : syntax_(syntax) {}

    /// Errors do not name the place.
    void read(std::string_view text) {
        std::string line = as_utf8(text);
        if (syntax_.announced_rows) {
            split_words(line, fields_);
        } else if (is_blank_or_comment(line)) {
            return;
        } else {
            split_fields(line, syntax_.separator, fields_);
        }
        if (fields_.empty()) return;
        const std::size_t first = syntax_.name_column + 1;
        if (fields_.size() != first + syntax_.columns || fields_.size() == first) {
            throw Error(
                "the row has {}, but {} {} (each node needs the same number of values)",
                show_count(fields_.size() - std::min(first, fields_.size()), "value"),
                syntax_.announced_rows ? "line 1 announces" : fmt::format("line {} has", syntax_.first_line),
                syntax_.columns);
        }
        const std::string_view word = fields_[syntax_.name_column];
        const std::string name =
            syntax_.announced_rows ? name_for(checked_name(word)) : std::string(checked_name(word));
        if (name.empty()) throw Error("the node has no name (fill it in)");
        if (vectors_.names.insert(name) < vectors_.values.rows())
            throw Error("'{}' has a row already (keep one)", name);
        if (vectors_.values.rows() == 0) vectors_.values.reset(0, syntax_.columns);
        const std::span<float> row = vectors_.values.add_row();
        for (std::size_t i = 0; i < row.size(); ++i)
            row[i] = parse_value(fields_[first + i], syntax_.decimal);
    }

    NodeVectors take() { return std::move(vectors_); }

private:
    Syntax syntax_;
    Fields fields_;
    NodeVectors vectors_;
};

}  // namespace

NodeVectors read_vector_text(LineReader source) {
    std::vector<std::string> first_lines;
    for (std::size_t rows = 0, bytes = 0; rows < sample_rows;) {
        const auto line = source.next_line();
        if (!line) break;
        rows += is_blank_or_comment(*line) ? 0 : 1;
        first_lines.push_back(source.blame([&] { return as_utf8(*line); }));
        if ((bytes += sizeof(std::string) + line->size()) > 4 * max_line_bytes) {
            source.fail("the first lines are too long or too many (is this a table of numbers?)");
        }
    }
    const std::vector<std::string_view> views(first_lines.begin(), first_lines.end());
    const std::optional<Syntax> word2vec = word2vec_syntax(views);
    const Syntax syntax = word2vec ? *word2vec : table_syntax(source.name(), views);

    RowReader reader(syntax);
    for (std::uint64_t number = syntax.first_line; number <= views.size(); ++number) {
        source.blame_line(number, [&] { reader.read(views[number - 1]); });
    }
    while (const auto line = source.next_line()) source.blame([&] { reader.read(*line); });

    NodeVectors vectors = reader.take();
    if (syntax.announced_rows && *syntax.announced_rows != vectors.values.rows()) {
        source.fail(fmt::format("there are {}, but line 1 announces {} (is the file cut off?)",
                                show_count(vectors.values.rows(), "vector"),
                                show_count(*syntax.announced_rows)));
    }
    return vectors;
}

void write_word2vec(TextOutput& output, const graph::Names& names, const learn::Matrix& values,
                    const Workers& workers) {
    const std::uint64_t task_rows = divide_up(1U << 15, values.columns());
    output.write(fmt::format("{} {}\n", values.rows(), values.columns()));
    const std::uint64_t batch_rows = task_rows * 4 * workers.count();
    for (std::uint64_t index = 0; index < divide_up(values.rows(), batch_rows); ++index) {
        const Range batch = Range{0, values.rows()}.block(index, batch_rows);
        std::vector<std::string> texts(divide_up(batch.size(), task_rows));
        workers.for_each(texts.size(), [&](std::size_t task, unsigned) {
            const Range rows = batch.block(task, task_rows);
            std::array<char, 32> number{' '};
            for (auto row = static_cast<std::uint32_t>(rows.begin); row < rows.end; ++row) {
                texts[task] += word_for(names[row]);
                for (const float value : values[row]) {
                    texts[task].append(
                        number.data(),
                        std::to_chars(&number[1], number.end(), value, std::chars_format::general, 9).ptr);
                }
                texts[task] += '\n';
            }
        });
        for (const std::string& text : texts) output.write(text);
    }
}

}  // namespace chromawalk::io
