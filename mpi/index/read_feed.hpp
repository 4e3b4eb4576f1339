#pragma once

#include <atomic>
#include <cstdint>
#include <functional>
#include <future>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "chromawalk/io/sequence/read_slices.hpp"
#include "chromawalk/io/sequence/read_stream.hpp"
#include "chromawalk/mpi/runtime/job.hpp"

namespace chromawalk::mpi {

struct ReadRequest {
    std::vector<std::string> paths;
    bool paired = false;  // then they are one file, or an even number
    bool needs_numbers = false;
};

/// Collective. A rank reads one file at a time, or the two of a pair.
void set_aside_for_reading(Job& job, const ReadRequest& request);

/// Some consecutive reads of one rank; perhaps none.
struct ReadBatch {
    std::vector<io::Reads> parts;
    std::uint64_t first_number = 0;  // among all reads; known where the request needs it

    /// The reads of the batches since the last round stand in the order of the ranks.
    bool ends_round = true;
};

/// Collective. About `bytes` of reads for this rank; nothing once all ranks are at the end.
using NextBatch = std::function<std::optional<ReadBatch>(std::uint64_t bytes)>;

/// For a cluster of one. The reads are named by their numbers, and must outlive the result.
[[nodiscard]] NextBatch batches_of(std::span<const std::string_view> reads);

/// Gives each rank its reads, in the best way that a source allows:
/// - every thread of every rank parses its own slices of plain and BGZF files;
/// - of other files, each rank reads its own, if there are enough of them;
/// - the root reads the rest, such as pipes, and deals them out.
class ReadFeed {
public:
    /// Collective. Throws now if a file is missing.
    ReadFeed(Job& job, const ReadRequest& request, std::size_t longest_read, unsigned k);
    ReadFeed(const ReadFeed&) = delete;
    ReadFeed& operator=(const ReadFeed&) = delete;

    /// Does not wait for a pipe that has stalled.
    ~ReadFeed() { is_abandoned_ = true; }

    /// As a NextBatch.
    [[nodiscard]] std::optional<ReadBatch> next(std::uint64_t bytes);

    /// Of the files that this rank has read to their ends.
    [[nodiscard]] const io::MissingSequences& missing_sequences() const { return missing_; }

private:
    /// What all ranks know of a source.
    struct Access {
        std::uint64_t bytes;  // of its files
        bool is_shared;       // all ranks can open it
        std::optional<io::SliceableFile> sliceable;
    };

    struct Slice {
        std::size_t source;
        Range bytes;
    };

    [[nodiscard]] std::optional<ReadBatch> next_slices(std::uint64_t bytes);
    [[nodiscard]] std::vector<Slice> cut(std::uint64_t bytes, Slice& next) const;
    void open_streams();
    [[nodiscard]] std::optional<ReadBatch> next_of_streams(std::uint64_t bytes);

    Job& job_;
    std::size_t longest_read_;
    unsigned k_;
    bool needs_numbers_;
    std::vector<io::ReadSource> sources_;
    std::vector<Access> access_;
    std::uint64_t reads_ = 0;  // of all ranks so far
    io::MissingSequences missing_;

    // The next source, and what its slices have given so far.
    std::size_t source_ = 0;
    std::uint64_t offset_ = 0;
    std::uint64_t sliced_reads_ = 0;

    enum class Streams : std::uint8_t { none, own, dealt };
    Streams streams_ = Streams::none;
    std::optional<io::ReadStream> stream_;
    std::uint64_t next_number_ = 0;  // in this rank's own stream
    std::atomic<bool> is_abandoned_ = false;
    std::future<io::Reads> ahead_;  // from `stream_`, so it must end first
};

}  // namespace chromawalk::mpi
