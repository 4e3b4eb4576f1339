#include "chromawalk/io/learn/vector_text.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <utility>

#include "chromawalk/io/learn/name_words.hpp"
#include "chromawalk/io/learn/vector_syntax.hpp"
#include "chromawalk/io/text/encoding.hpp"
#include "chromawalk/io/text/limits.hpp"

namespace chromawalk::io {
namespace {

float parse_value(std::string_view text, Decimal decimal) {
    const auto [value, fault] = parse_number(text, decimal);
    if (fault == Number::Fault::missing)
        throw Error("a value is missing (fill it in, or leave the node out)");
    if (fault == Number::Fault::invalid)
        throw Error("'{}' is not a finite number (only the names may be text)", text);
    if (fault == Number::Fault::ambiguous)
        throw Error("'{}' may have decimals or thousands (save the table with decimal points, ungrouped)",
                    text);
    const auto narrow = static_cast<float>(value);
    if (!std::isfinite(narrow)) throw Error("'{}' is out of range (scale the column)", text);
    return narrow;
}

class RowReader {
public:
    explicit RowReader(const VectorSyntax& syntax) : syntax_(syntax) {}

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
        const std::size_t first = syntax_.margin + 1;
        if (fields_.size() <= syntax_.margin + std::max<std::size_t>(syntax_.name_column, 1) ||
            fields_.size() != first + syntax_.columns) {
            throw Error(
                "the row has {}, but {} {} (each node needs the same number of values)",
                show_count(fields_.size() - std::min(first, fields_.size()), "value"),
                syntax_.announced_rows ? "line 1 announces" : fmt::format("line {} has", syntax_.first_line),
                syntax_.columns);
        }
        const auto cells = std::span(fields_).subspan(syntax_.margin);
        std::rotate(cells.begin(), cells.begin() + syntax_.name_column,
                    cells.begin() + syntax_.name_column + 1);
        const std::string_view word = cells.front();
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
    VectorSyntax syntax_;
    Fields fields_;
    NodeVectors vectors_;
};

}  // namespace

NodeVectors read_vector_text(LineReader source, Log& log) {
    std::vector<std::string> first_lines;
    for (std::size_t rows = 0, bytes = 0; rows < VectorSyntax::sample_rows;) {
        const auto line = source.next_line();
        if (!line) break;
        rows += is_blank_or_comment(*line) ? 0 : 1;
        first_lines.push_back(source.with_context([&] { return as_utf8(*line); }));
        if ((bytes += sizeof(std::string) + line->size()) > 4 * max_line_bytes) {
            source.fail("the first lines are too long or too many (is this a table of numbers?)");
        }
    }
    const std::vector<std::string_view> views(first_lines.begin(), first_lines.end());
    const VectorSyntax syntax = find_vector_syntax(source.name(), views, log);

    RowReader reader(syntax);
    for (std::uint64_t number = syntax.first_line; number <= views.size(); ++number) {
        source.with_context_at(number, [&] { reader.read(views[number - 1]); });
    }
    while (const auto line = source.next_line()) source.with_context([&] { reader.read(*line); });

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
