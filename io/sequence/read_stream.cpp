#include "chromawalk/io/sequence/read_stream.hpp"

#include <utility>

#include "chromawalk/io/sequence/record_name.hpp"
#include "chromawalk/io/system/log.hpp"
#include "chromawalk/io/text/pipe_pair.hpp"

namespace chromawalk::io {
namespace {

[[noreturn]] void refuse_lone_mate(const SequenceReader& longer, const SequenceReader& shorter,
                                   std::uint64_t pairs) {
    longer.fail(
        fmt::format("this read has no mate, since {} ends after {} (were the two files filtered apart?)",
                    shorter.source(), show_count(pairs, "read")));
}

/// SAM, BAM and CRAM mostly hold both mates, so two such files are more likely two samples than two halves.
void refuse_whole_pairs(const SequenceReader& first, const SequenceReader& second) {
    if (!first.has_alignments() && !second.has_alignments()) return;
    if (pair_name(first.name()) == pair_name(second.name()) && !first.name().ends_with("/2") &&
        !second.name().ends_with("/1"))
        return;
    second.fail(
        fmt::format("'{}' is not the second mate of '{}' in {} (--paired takes a file that holds both mates "
                    "alone; join several with samtools cat)",
                    second.name(), first.name(), first.source()));
}

}  // namespace

Reads ReadStream::next(std::size_t bytes) {
    Reads reads;
    while (reads.bytes() < bytes && !reads.is_piece() && (reader_ != nullptr || begin_read())) {
        const bool has_ended = append_letters();
        if (!has_ended && reads.size() > 0) break;
        reads.add(name_, letters_);
        reads.offset = offset_;
        reads.is_cut = !has_ended;
        if (has_ended) continue;
        offset_ += letters_.size() - overlap_;
        letters_.erase(0, letters_.size() - overlap_);
    }
    return reads;
}

std::uint64_t ReadStream::skip(std::uint64_t reads) {
    std::uint64_t skipped = 0;
    for (; skipped < reads && begin_read(); ++skipped) {
        while (!append_letters()) letters_.clear();
    }
    return skipped;
}

void ReadStream::open(const ReadSource& source) {
    if (source.paths.size() == 1) {
        readers_.emplace_back(ByteStream(source.paths.front()),
                              source.is_paired ? Pairing::interleaved : Pairing::none);
        return;
    }
    for (ByteStream& bytes : open_pair(source.paths.front(), source.paths.back()))
        readers_.emplace_back(std::move(bytes), Pairing::one_mate);
}

bool ReadStream::begin_read() {
    while (readers_.empty() || !readers_.front().next_record()) {
        if (readers_.size() == 2 && readers_.back().next_record())
            refuse_lone_mate(readers_.back(), readers_.front(), reads_);
        for (const SequenceReader& reader : readers_) missing_.add(reader.missing_sequences());
        readers_.clear();
        if (opened_ == sources_.size()) return false;
        open(sources_[opened_++]);
        reads_ = 0;
    }
    reader_ = &readers_.front();
    is_first_mate_ = sources_[opened_ - 1].is_paired;
    name_ = reader_->name();
    if (is_first_mate_ && name_.ends_with("/1")) name_.resize(name_.size() - 2);
    letters_.clear();
    offset_ = 0;
    return true;
}

void ReadStream::begin_second_mate() {
    is_first_mate_ = false;
    reader_ = &readers_.back();
    letters_ += 'N';
    if (reader_->next_record()) {
        if (readers_.size() == 2) refuse_whole_pairs(readers_.front(), readers_.back());
        return;
    }
    if (readers_.size() == 2) refuse_lone_mate(readers_.front(), readers_.back(), reads_);
    reader_->fail("this read has no mate (one file for --paired must have both mates of each pair in turn)");
}

/// True once the read has ended; else it has `longest_` letters in hand.
bool ReadStream::append_letters() {
    while (letters_.size() < longest_ && reader_->append_bases(letters_, longest_ - letters_.size())) {
        if (!is_first_mate_) {
            reader_ = nullptr;
            ++reads_;
            return true;
        }
        begin_second_mate();
    }
    return false;
}

}  // namespace chromawalk::io
