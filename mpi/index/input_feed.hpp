#pragma once

#include <atomic>
#include <cstdint>
#include <deque>
#include <functional>
#include <memory>
#include <mutex>
#include <optional>
#include <vector>

#include "chromawalk/core/cache_line.hpp"
#include "chromawalk/io/index/input.hpp"
#include "chromawalk/io/index/stream_inputs.hpp"
#include "chromawalk/mpi/runtime/job.hpp"

namespace chromawalk::mpi {

/// Reads all inputs but indexes, in batches. Each rank reads a range of the files, and each of its threads
/// works on the batch that it has just read. A rank that runs out takes over files of others. Once none
/// is left, it is sent batches where that pays.
class InputFeed {
public:
    static constexpr std::size_t batch_bytes = 1U << 17;

    /// Called from any thread of any rank.
    using TakeBatch = std::function<void(const io::SequenceBatch& batch, unsigned worker)>;

    /// For each input, the number of its batches that have been taken, or a mark that all have.
    using Progress = std::vector<std::uint64_t>;

    /// Skips what an earlier feed has done, on whatever ranks. Its readers take half of the working memory.
    InputFeed(Job& job, const io::Inputs& inputs, kmer::KmerSpec spec, Progress done = {});

    /// Collective. Passes batches to `take` until `is_due` on some rank, or else until all inputs have ended,
    /// and then returns true.
    bool run(
        const TakeBatch& take, const std::function<bool()>& is_due = [] { return false; });

    /// Collective.
    [[nodiscard]] Progress progress() const;

private:
    using Batches = std::vector<io::SequenceBatch>;

    /// An open input.
    struct alignas(unshared) Slot {
        std::mutex mutex;
        std::unique_ptr<io::InputReader> reader;
        std::size_t input = 0;
    };

    [[nodiscard]] bool is_reading() const;
    [[nodiscard]] std::optional<std::size_t> next_input();
    bool open(Slot& slot, io::SequenceBatch& scratch, unsigned worker);
    bool read_file(io::SequenceBatch& batch, unsigned worker);
    bool read(io::SequenceBatch& batch, unsigned worker);
    [[nodiscard]] std::uint64_t batches_to_scatter(std::size_t readers, std::size_t receivers) const;
    [[nodiscard]] Batches run_round(const TakeBatch& take, const std::function<bool()>& is_due,
                                    std::uint64_t to_scatter);

    Job& job_;
    const io::Inputs& inputs_;
    kmer::KmerSpec spec_;
    Progress done_;
    Progress gained_;                 // by this rank
    std::vector<std::size_t> queue_;  // the files of all ranks
    std::mutex mutex_;                // for the next two
    Range unopened_;                  // this rank's part of the queue
    io::MissingSequences missing_;    // of the inputs that have ended since the last pause
    std::optional<io::StreamInputs> streams_;
    std::deque<Slot> slots_;
    Batches batches_;  // of each worker
    std::atomic<std::uint64_t> letters_ = 0;
    double seconds_per_batch_ = 1e-3;  // that `take` needed of late
};

}  // namespace chromawalk::mpi
