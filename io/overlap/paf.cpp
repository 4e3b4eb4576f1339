#include "chromawalk/io/overlap/paf.hpp"

#include <algorithm>
#include <array>

#include "chromawalk/io/overlap/fields.hpp"

namespace chromawalk::io {
namespace {

constexpr std::size_t fixed_columns = 12;
constexpr std::size_t strand_column = 4;
constexpr std::array<std::string_view, fixed_columns> column_names{
    "the query name", "the query length", "the query start",      "the query end",
    "the strand",     "the target name",  "the target length",    "the target start",
    "the target end", "the match count",  "the alignment length", "the mapping quality"};

/// Reads a line's columns from left to right.
class Columns {
public:
    explicit Columns(std::string_view line) : rest_(line) {}

    std::string_view text() {
        if (rest_.empty()) {
            throw Error("PAF needs {} tab-separated columns, this line has {} (is it cut off, or not PAF?)",
                        fixed_columns, taken_);
        }
        const std::string_view field = trimmed(take_field(rest_));
        if (field.empty()) throw Error("{} is empty (is this PAF?)", column_names[taken_]);
        ++taken_;
        return field;
    }

    std::uint32_t number() {
        // Nine digits cannot overflow, so the usual column needs no search and no further check.
        const std::size_t limit = std::min<std::size_t>(rest_.size(), 9);
        std::uint32_t value = 0;
        std::size_t digits = 0;
        for (; digits < limit && is_digit(rest_[digits]); ++digits)
            value = 10 * value + (rest_[digits] - '0');
        if (digits > 0 && digits < rest_.size() && rest_[digits] == '\t') {
            rest_.remove_prefix(digits + 1);
            ++taken_;
            return value;
        }
        const std::string_view field = text();
        return parse_length(field, column_names[taken_ - 1]);
    }

    PafRecord::Side side() {
        const PafRecord::Side side{checked_name(text()), number(), number(), number()};
        if (side.begin > side.end || side.end > side.length) {
            throw Error("the alignment {}-{} does not lie within '{}' of length {} (is the line damaged?)",
                        side.begin, side.end, side.name, side.length);
        }
        return side;
    }

private:
    std::string_view rest_;
    std::size_t taken_ = 0;
};

}  // namespace

bool looks_like_paf(std::string_view line) {
    for (std::size_t column = 0; column < fixed_columns; ++column) {
        const std::string_view field = trimmed(take_field(line));
        const bool is_name = column == 0 || column == strand_column + 1;
        const bool fits = column == strand_column ? field == "+" || field == "-" || field == "*"
                                                  : is_name || std::ranges::all_of(field, is_digit);
        if (field.empty() || !fits) return false;
    }
    return true;
}

PafRecord parse_paf(std::string_view line) {
    Columns columns(line);
    PafRecord record;
    record.query = columns.side();
    const std::string_view strand = columns.text();
    if (strand != "+" && strand != "-" && strand != "*") {
        throw Error("the strand is '{:.40}' (expected + or -)", strand);
    }
    record.opposite = strand == "-";
    record.mapped = strand != "*";
    record.target = columns.side();
    record.matches = columns.number();
    record.block_length = columns.number();
    columns.number();
    return record;
}

}  // namespace chromawalk::io
