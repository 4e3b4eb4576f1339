#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <utility>

#include "chromawalk/io/text/line_reader.hpp"

namespace chromawalk::io {

/// Streams the records of a FASTA or FASTQ file. Memory does not depend on the length of records or lines.
class FastxReader {
public:
    explicit FastxReader(LineReader lines) : lines_(std::move(lines)) {}

    /// Moves to the next record, checking and dropping what is left of this one. False at the end.
    bool next_record();

    /// The first word of the header, as valid UTF-8; it may be empty. Valid until next_record().
    [[nodiscard]] std::string_view name() const { return name_; }

    /// The rest of the header, or its first megabyte, from keep_descriptions() on.
    [[nodiscard]] std::string_view description() const { return description_; }
    void keep_descriptions() { keeps_descriptions_ = true; }

    /// Appends up to max(`limit`, 1) further letters of the record, as written but without blanks.
    /// True once the record has ended, false if more may follow.
    bool append_bases(std::string& out, std::size_t limit);

    /// The line of the record's header.
    [[nodiscard]] std::uint64_t line() const { return header_line_; }

    /// What messages call the file.
    [[nodiscard]] const std::string& source() const { return lines_.name(); }

    /// Throws "path:line: problem" for the last record.
    [[noreturn]] void fail(std::string_view problem) const { lines_.fail_at(header_line_, problem); }

private:
    enum class Format : char { unknown = 0, fasta = '>', fastq = '@' };

    bool find_header();
    void read_header();
    bool next_sequence_line();
    std::size_t append_letters(std::string& out, std::string_view text) const;
    std::size_t append_regular_lines(std::string& out, std::size_t room);
    void skip_quality();
    std::uint64_t count_quality_line();

    bool next_piece();
    bool line_has_more();
    bool skip_blanks();
    bool next_filled_line();

    LineReader lines_;
    std::string_view unread_;  // Of the current piece. Between records: empty, or the next header.
    bool line_ended_ = true;   // The current piece is the last of its line.
    Format format_ = Format::unknown;
    bool in_record_ = false;
    bool may_be_regular_ = false;  // Whether append_regular_lines() is worth a try in this record.
    bool keeps_descriptions_ = false;
    std::string name_;
    std::string description_;
    std::uint64_t header_line_ = 0;
    std::uint64_t length_ = 0;
};

}  // namespace chromawalk::io
