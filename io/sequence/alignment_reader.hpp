#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <string>
#include <string_view>
#include <utility>

#include "chromawalk/io/sequence/alignment_source.hpp"

namespace chromawalk::io {

/// What a file holds of pairs of reads: nothing that matters, both mates in turn, or one of each.
enum class Pairing : std::uint8_t { none, interleaved, one_mate };

/// The reads of SAM, BAM or CRAM as `samtools fastq` gives them: mates are called NAME/1 and NAME/2, and
/// adjacent ones come in that order. A record without a sequence is left out, unless it keeps pairs in step.
/// The methods are those of SequenceReader.
class AlignmentReader {
public:
    AlignmentReader(std::unique_ptr<AlignmentSource> records, Pairing pairing)
        : records_(std::move(records)), pairing_(pairing) {}

    bool next_record();
    [[nodiscard]] std::string_view name() const { return name_; }
    bool append_bases(std::string& out, std::size_t limit);
    [[nodiscard]] std::uint64_t line() const { return current_.place; }
    [[nodiscard]] const std::string& source() const { return records_->name(); }
    [[nodiscard]] std::uint64_t records_without_sequence() const { return without_sequence_; }
    [[noreturn]] void fail(std::string_view problem) const;

private:
    bool advance();
    [[noreturn]] void refuse_lone_read() const;

    std::unique_ptr<AlignmentSource> records_;
    Pairing pairing_;
    Alignment current_;
    Alignment ahead_;
    bool has_ahead_ = false;
    bool is_mate_ahead_ = false;
    std::string name_;
    std::size_t given_ = 0;  // of the current bases
    std::uint64_t without_sequence_ = 0;
};

}  // namespace chromawalk::io
