#pragma once

#include <cstdint>
#include <span>
#include <string>

namespace chromawalk::mpi {

struct Message {
    unsigned rank;  ///< Where it goes, or where it came from.
    std::string bytes;
};

/// Both ends of a stream of messages between any ranks. The Cluster calls it on its own thread, whenever that
/// polls or waits. Ranks that have nothing for each other exchange nothing.
class Channel {
public:
    /// No transfer starts while `window_bytes` are under way in its direction.
    explicit Channel(std::uint64_t window_bytes) : window_bytes_(window_bytes) {}
    Channel(const Channel&) = delete;
    Channel& operator=(const Channel&) = delete;
    virtual ~Channel() = default;

    [[nodiscard]] std::uint64_t window_bytes() const { return window_bytes_; }

    /// Whether one for another rank is ready now. It is asked very often.
    [[nodiscard]] virtual bool has_message() const = 0;
    [[nodiscard]] virtual Message next_message() = 0;

    /// Those of one rank arrive in order.
    virtual void receive(std::span<Message> messages) = 0;

private:
    std::uint64_t window_bytes_;
};

}  // namespace chromawalk::mpi
