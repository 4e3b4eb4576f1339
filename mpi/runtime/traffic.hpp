#pragma once

#include <cstdint>

namespace chromawalk::mpi {

/// A span of time, on the wall clock and on the calling thread's own.
struct Duration {
    double seconds = 0;
    double cpu_seconds = 0;

    /// Since some fixed time.
    [[nodiscard]] static Duration now();

    friend Duration operator+(Duration a, Duration b) {
        return {a.seconds + b.seconds, a.cpu_seconds + b.cpu_seconds};
    }
    friend Duration operator-(Duration a, Duration b) {
        return {a.seconds - b.seconds, a.cpu_seconds - b.cpu_seconds};
    }
};

/// What one rank has exchanged with the others. Its part in a broadcast or a reduction of an array counts as
/// if it had sent or received the data once.
struct Traffic {
    std::uint64_t messages = 0;  ///< Those it sent to one rank.
    std::uint64_t collectives = 0;
    std::uint64_t bytes_sent = 0;
    std::uint64_t bytes_received = 0;
    Duration waited;  ///< For other ranks to arrive.
};

}  // namespace chromawalk::mpi
