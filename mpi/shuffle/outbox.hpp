#pragma once

#include <atomic>
#include <cstddef>
#include <cstdint>
#include <deque>
#include <mutex>
#include <span>
#include <vector>

#include "chromawalk/core/range.hpp"
#include "chromawalk/mpi/runtime/channel.hpp"
#include "chromawalk/mpi/runtime/nodes.hpp"
#include "chromawalk/mpi/shuffle/spill_buffer.hpp"

namespace chromawalk::mpi {

/// The records that wait for other ranks, in a queue for each. A queue gives a message of whole records
/// whenever it has gained `message_bytes`, so a receiver needs no state. Any thread may append.
class Outbox {
public:
    Outbox(PagePool& pool, unsigned ranks, std::uint64_t message_bytes);

    /// Whole records, given in two parts.
    void append(unsigned rank, std::span<const std::byte> head, std::span<const std::byte> rest);

    /// Makes messages of what is left, while no thread appends. With `nodes`, the short rests for the ranks
    /// of one other node travel together, to a rank there that must pass them on.
    void send_rest(unsigned own_rank, const Nodes* nodes);

    [[nodiscard]] bool has_message() const { return ready_count_ > 0; }
    [[nodiscard]] Message next_message();

    /// After the last message.
    void clear() { queues_.clear(); }

private:
    struct Queue {
        explicit Queue(PagePool& pool) : records(pool) {}

        std::mutex mutex;
        SpillBuffer records;
        std::uint64_t assigned = 0;  // the bytes that belong to messages
    };

    struct Part {
        unsigned queue;
        Range bytes;
    };

    struct Plan {
        unsigned rank;
        std::vector<Part> parts;
    };

    [[nodiscard]] Part take_rest(unsigned queue);
    void post(Plan plan);

    std::uint64_t message_bytes_;
    std::deque<Queue> queues_;
    std::mutex mutex_;
    std::deque<Plan> ready_;
    std::atomic<std::size_t> ready_count_ = 0;
};

}  // namespace chromawalk::mpi
