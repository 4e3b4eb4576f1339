#pragma once

#include <concepts>
#include <string>
#include <string_view>
#include <utility>

#include "chromawalk/io/text/text_output.hpp"

namespace chromawalk::io {

/// TSV rows, written cell by cell. Text is escaped, reals have 9 significant digits, and NaN is NA.
class TableText {
public:
    TableText& operator<<(std::string_view text);
    TableText& operator<<(double value);
    template <std::unsigned_integral Count>
    TableText& operator<<(Count count) {
        text_.append(std::to_string(count)).push_back('\t');
        return *this;
    }

    /// Adds the last cells of a row.
    template <class... Cell>
    void row(const Cell&... cells) {
        (*this << ... << cells).text_.back() = '\n';
    }

    /// What was written since the last call.
    [[nodiscard]] std::string take() { return std::exchange(text_, {}); }

private:
    std::string text_;
};

/// The same, to a file or standard output.
class TableOutput {
public:
    explicit TableOutput(const std::string& path) : output_(path) {}

    template <class Cell>
    TableOutput& operator<<(const Cell& cell) {
        row_ << cell;
        return *this;
    }

    template <class... Cell>
    void row(const Cell&... cells) {
        row_.row(cells...);
        output_.write(row_.take());
    }
    void end_row() { row(); }

    void commit() { output_.commit(); }

private:
    TextOutput output_;
    TableText row_;
};

}  // namespace chromawalk::io
