#pragma once

#include <cstdint>
#include <deque>
#include <string>
#include <vector>

#include "chromawalk/io/sequence/reads.hpp"

namespace chromawalk::io {

/// A file of reads or of interleaved pairs, or the two files of some pairs.
struct ReadSource {
    std::vector<std::string> paths;
    bool is_paired = false;
};

/// The reads of several sources, one after the other. A pair is one read: it has the name of its first mate
/// without "/1", and the letters of both with an N between them.
class ReadStream {
public:
    /// A read of more than `longest` > `k` letters comes in pieces.
    ReadStream(std::vector<ReadSource> sources, std::size_t longest, unsigned k)
        : sources_(std::move(sources)), longest_(longest), overlap_(k - 1) {}

    /// The next reads, about `bytes` of them; none at the end.
    [[nodiscard]] Reads next(std::size_t bytes);

    /// Passes over up to `reads`, and returns how many there were.
    std::uint64_t skip(std::uint64_t reads);

    /// Of the sources that have ended.
    [[nodiscard]] const MissingSequences& missing_sequences() const { return missing_; }

private:
    void open(const ReadSource& source);
    bool begin_read();
    void begin_second_mate();
    bool append_letters();

    std::vector<ReadSource> sources_;
    std::size_t longest_;
    std::size_t overlap_;
    std::size_t opened_ = 0;
    std::deque<SequenceReader> readers_;  // of the last source opened
    std::uint64_t reads_ = 0;             // of that source
    MissingSequences missing_;

    // The read in hand.
    SequenceReader* reader_ = nullptr;  // null once it has ended
    bool is_first_mate_ = false;
    std::string name_;
    std::string letters_;
    std::uint64_t offset_ = 0;
};

}  // namespace chromawalk::io
