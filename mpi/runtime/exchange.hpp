#pragma once

#include <cstdint>
#include <deque>
#include <exception>
#include <map>
#include <memory>
#include <string>
#include <vector>

#include <boost/mpi/communicator.hpp>

#include "chromawalk/mpi/runtime/channel.hpp"
#include "chromawalk/mpi/runtime/traffic.hpp"

namespace chromawalk::mpi {

/// Moves the messages of all open channels, and never blocks.
///
/// Sends are synchronous, so one that is complete has been matched by its receiver. When every rank has
/// passed a barrier with no send left, nothing more can arrive (Hoefler, Siebert and Lumsdaine's NBX).
class Exchange {
public:
    Exchange(const boost::mpi::communicator& world, Traffic& traffic);

    /// All ranks open channels in the same order, which gives them their tags.
    void open(Channel& channel);

    /// What still arrives for it is dropped.
    void close(const Channel& channel);

    /// Returns whether anything moved. A message travels in pieces of `piece_bytes`, ended by a shorter one.
    /// If a channel throws, all are closed, so that the other ranks are not kept waiting.
    bool progress(std::uint64_t piece_bytes);

    /// Passes on what a channel has thrown.
    void throw_if_failed();

    /// After progress().
    [[nodiscard]] bool is_sending() const { return !sends_.empty(); }
    [[nodiscard]] bool is_receiving() const { return !receives_.empty(); }

    /// When nothing more can arrive.
    void forget_closed();

    /// After a failure, ranks may have opened different channels. All are closed, and any message is dropped
    /// until restart().
    void abandon();
    void restart();

    /// The time spent in channels.
    [[nodiscard]] Duration busy() const { return busy_; }

private:
    struct Port {
        Channel* channel;                                      // null once closed
        std::map<int, std::vector<std::string>> first_pieces;  // by source
    };

    struct Send {
        std::shared_ptr<const std::string> message;
        std::uint64_t bytes;
    };

    struct Receive {
        int tag;
        int source;
        std::string bytes;
        MPI_Request request;
    };

    bool complete_sends();
    bool start_sends(int tag, Channel& channel, std::uint64_t piece_bytes);
    bool start_receives(int tag, std::uint64_t window_bytes);
    bool complete_receives(std::uint64_t piece_bytes);

    /// Times `call`, and keeps what it throws.
    template <class Call>
    void guarded(Call call);

    boost::mpi::communicator ranks_;
    Traffic& traffic_;
    std::map<int, Port> ports_;  // by tag
    int last_tag_ = 0;
    std::vector<Send> sends_;
    std::vector<MPI_Request> send_requests_;
    std::deque<Receive> receives_;
    std::uint64_t bytes_leaving_ = 0;
    std::uint64_t bytes_arriving_ = 0;
    bool is_in_channel_ = false;
    bool is_abandoned_ = false;
    std::exception_ptr failure_;
    Duration busy_;
};

}  // namespace chromawalk::mpi
