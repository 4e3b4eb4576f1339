#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <utility>
#include <variant>

#include "chromawalk/io/sequence/alignment_reader.hpp"
#include "chromawalk/io/sequence/fastx_reader.hpp"
#include "chromawalk/io/sequence/missing_sequences.hpp"

namespace chromawalk::io {

/// Streams the records of a FASTA, FASTQ, SAM, BAM or CRAM file, which is told from its content.
class SequenceReader {
public:
    /// "-" is standard input.
    explicit SequenceReader(const std::string& path) : SequenceReader(ByteStream(path)) {}
    explicit SequenceReader(ByteStream bytes, Pairing pairing = Pairing::none);

    /// For text that is known to be FASTA or FASTQ.
    explicit SequenceReader(FastxReader reader) : reader_(std::move(reader)) {}

    /// Moves to the next record, checking and dropping what is left of this one. False at the end.
    bool next_record();

    /// The first word of the header, as valid UTF-8; it may be empty. Valid until next_record().
    [[nodiscard]] std::string_view name() const;

    /// As FastxReader's. Alignments have none.
    [[nodiscard]] std::string_view description() const;
    void keep_descriptions();

    /// Appends up to max(`limit`, 1) further letters of the record, as written but without blanks.
    /// True once the record has ended, false if more may follow.
    bool append_bases(std::string& out, std::size_t limit);

    /// Appends the rest of the record. One of more than max_record_bytes is an error.
    void append_record(std::string& out);

    /// The line of the record's header; in BAM and CRAM, the record's number from 1.
    [[nodiscard]] std::uint64_t line() const;

    /// What messages call the file.
    [[nodiscard]] const std::string& source() const;

    /// Whether it is SAM, BAM or CRAM.
    [[nodiscard]] bool has_alignments() const { return std::holds_alternative<AlignmentReader>(reader_); }

    /// Of the records so far.
    [[nodiscard]] MissingSequences missing_sequences() const;

    /// Throws `problem`, after the file and the place of the last record.
    [[noreturn]] void fail(std::string_view problem) const;

private:
    using AnyReader = std::variant<FastxReader, AlignmentReader>;

    static AnyReader open(ByteStream bytes, Pairing pairing);

    AnyReader reader_;
    std::uint64_t letters_given_ = 0;  // of this record
};

}  // namespace chromawalk::io
