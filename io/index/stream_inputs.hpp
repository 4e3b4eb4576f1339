#pragma once

#include <chrono>
#include <memory>

#include "chromawalk/io/index/input.hpp"

namespace chromawalk::io {

/// Reads the inputs that are streams, each on a thread of its own, since a read from a pipe can block for
/// ever. One program may fill several pipes in any order, so a further stream is opened whenever those that
/// are open give nothing.
class StreamInputs {
public:
    /// Keeps `at_once` streams open while they flow.
    StreamInputs(const Inputs& inputs, kmer::KmerSpec spec, std::size_t batch_bytes, std::size_t at_once);
    StreamInputs(const StreamInputs&) = delete;
    StreamInputs& operator=(const StreamInputs&) = delete;

    /// Does not wait for a thread that is blocked.
    ~StreamInputs();

    /// False if no batch came in time. Throws what a reader threw. Thread-safe.
    bool read(SequenceBatch& batch, std::chrono::milliseconds patience);

    [[nodiscard]] bool has_ended() const;

private:
    struct Shared;

    void open_next();

    std::size_t at_once_;
    std::shared_ptr<Shared> shared_;  // with the threads, which may outlive this
};

}  // namespace chromawalk::io
