#include "chromawalk/io/sequence/sequence_reader.hpp"

#include <new>

#include "chromawalk/io/sequence/alignment_format.hpp"
#include "chromawalk/io/sequence/hts_source.hpp"
#include "chromawalk/io/text/compression.hpp"
#include "chromawalk/io/text/limits.hpp"

namespace chromawalk::io {

SequenceReader::SequenceReader(ByteStream bytes, Pairing pairing)
    : reader_(open(std::move(bytes), pairing)) {}

SequenceReader::AnyReader SequenceReader::open(ByteStream bytes, Pairing pairing) {
    bytes = decompressed(std::move(bytes));
    if (const std::string_view head = bytes.peek(alignment_magic_bytes); is_bam(head) || is_cram(head))
        return AlignmentReader(open_bam_or_cram(std::move(bytes)), pairing);
    LineReader lines(std::move(bytes));
    if (looks_like_sam(lines.peek_lines())) return AlignmentReader(open_sam(std::move(lines)), pairing);
    return FastxReader(std::move(lines));
}

bool SequenceReader::next_record() {
    letters_given_ = 0;
    return std::visit([](auto& reader) { return reader.next_record(); }, reader_);
}

std::string_view SequenceReader::name() const {
    return std::visit([](const auto& reader) { return reader.name(); }, reader_);
}

std::string_view SequenceReader::description() const {
    const auto* text = std::get_if<FastxReader>(&reader_);
    return text != nullptr ? text->description() : "";
}

void SequenceReader::keep_descriptions() {
    if (auto* text = std::get_if<FastxReader>(&reader_)) text->keep_descriptions();
}

bool SequenceReader::append_bases(std::string& out, std::size_t limit) {
    const std::size_t before = out.size();
    const bool has_ended = std::visit([&](auto& reader) { return reader.append_bases(out, limit); }, reader_);
    letters_given_ += out.size() - before;
    return has_ended;
}

void SequenceReader::append_record(std::string& out) {
    const std::size_t before = out.size();
    try {
        if (append_bases(out, max_record_bytes - letters_given_)) return;
    } catch (const std::bad_alloc&) {
        fail(
            fmt::format("the memory ran out after {} letters of the record '{}' (cut it into pieces, or "
                        "allow more memory)",
                        out.size() - before, name()));
    }
    fail(fmt::format("the record has more than {} letters (cut it into pieces)", max_record_bytes));
}

std::uint64_t SequenceReader::line() const {
    return std::visit([](const auto& reader) { return reader.line(); }, reader_);
}

const std::string& SequenceReader::source() const {
    return std::visit([](const auto& reader) -> const std::string& { return reader.source(); }, reader_);
}

MissingSequences SequenceReader::missing_sequences() const {
    const auto* alignments = std::get_if<AlignmentReader>(&reader_);
    if (alignments == nullptr || alignments->records_without_sequence() == 0) return {};
    return {alignments->records_without_sequence(), 1, source()};
}

void SequenceReader::fail(std::string_view problem) const {
    if (const auto* alignments = std::get_if<AlignmentReader>(&reader_)) alignments->fail(problem);
    std::get<FastxReader>(reader_).fail(problem);
}

}  // namespace chromawalk::io
