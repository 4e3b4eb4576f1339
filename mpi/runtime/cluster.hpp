#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "chromawalk/core/error.hpp"
#include "chromawalk/core/range.hpp"
#include "chromawalk/mpi/runtime/channel.hpp"
#include "chromawalk/mpi/runtime/nodes.hpp"
#include "chromawalk/mpi/runtime/traffic.hpp"

namespace chromawalk::mpi {

/// The processes of a run. A process that no launcher started is a cluster of one, and never starts MPI.
///
/// Only the thread that made it may call it. Each collective starts with a vote on whether all ranks are
/// well, so a rank that fails inside run() stops the others at their next collective or poll(), and nobody
/// waits for ever.
class Cluster {
public:
    /// Asks for a cluster of one, whatever has started the process.
    struct Alone {};

    Cluster();
    explicit Cluster(Alone alone);
    ~Cluster();
    Cluster(const Cluster&) = delete;
    Cluster& operator=(const Cluster&) = delete;

    [[nodiscard]] unsigned rank() const { return rank_; }
    [[nodiscard]] unsigned size() const { return size_; }
    [[nodiscard]] bool is_root() const { return rank_ == 0; }
    [[nodiscard]] const Nodes& nodes() const { return nodes_; }

    /// This rank's part of `all`. Ranks own ascending parts.
    [[nodiscard]] Range share(Range all) const { return all.part(rank_, size_); }

    /// Collective. If `work` throws on any rank, all ranks throw the same Error.
    void run(const std::function<void()>& work);

    /// Collective. Ends the process after run() has failed. MPI is not shut down, as that would wait for
    /// shared files that only some ranks have open.
    [[noreturn]] void exit(Status status);

    /// Throws if another rank has failed or a signal has asked the job to stop, and moves the messages of
    /// open channels. Cheap: call it between tasks.
    void poll();

    /// All ranks open a channel at the same point of the program, but need not wait for each other.
    void open(Channel& channel);
    void close(const Channel& channel);

    /// Collective. Ends when all messages that are ready, on any rank, have been received.
    void flush();

    // Collectives.
    void barrier();
    [[nodiscard]] std::uint64_t sum(std::uint64_t value);
    [[nodiscard]] std::uint64_t max(std::uint64_t value);
    [[nodiscard]] std::uint64_t min(std::uint64_t value) { return ~max(~value); }
    [[nodiscard]] std::uint32_t exclusive_or(std::uint32_t value);
    [[nodiscard]] std::vector<std::uint64_t> all_gather(std::uint64_t value);

    /// Collective. This rank's range when ranks take `count` numbers each, in order from 0.
    [[nodiscard]] Range exscan(std::uint64_t count);

    /// Collective. Element by element.
    void sum(std::span<std::uint64_t> values);
    void sum(std::span<float> values);
    void max(std::span<std::uint64_t> values);

    /// Collective. Completes `all`, of which rank r has the part from `starts[r]` to `starts[r + 1]`.
    void allgatherv(std::span<std::byte> all, std::span<const std::uint64_t> starts);

    /// Collective. Returns the bytes of rank `from`.
    [[nodiscard]] std::string broadcast(std::string bytes, unsigned from = 0);

    /// Collective. Returns the bytes of rank `from` to the root, and nothing to the others.
    [[nodiscard]] std::string send_to_root(std::string bytes, unsigned from);

    /// Collective. Sends `outgoing[r]` to rank r, and returns what each rank sent here. An empty string costs
    /// no message.
    [[nodiscard]] std::vector<std::string> all_to_all(std::vector<std::string> outgoing);

    /// Collective. The `bytes` of the ranks that run on this node, in order.
    [[nodiscard]] std::vector<std::string> gather_on_node(const std::string& bytes);

    /// Collective. Messages of any size travel in pieces of at most this many bytes.
    void set_piece_bytes(std::uint64_t bytes);

    /// Routes messages as if the ranks lay on these nodes. The same on all ranks.
    void set_nodes(Nodes nodes) { nodes_ = std::move(nodes); }

    [[nodiscard]] const Traffic& traffic() const { return traffic_; }

    /// Points to an MPI_Comm; null for a lone process.
    [[nodiscard]] const void* communicator() const;

private:
    struct World;

    enum class Reduction : std::uint8_t { sum, max };

    template <class T>
    void all_reduce(std::span<T> values, Reduction reduction);

    Traffic traffic_;
    std::unique_ptr<World> world_;
    unsigned rank_ = 0;
    unsigned size_ = 1;
    Nodes nodes_{std::vector<unsigned>(1)};
};

}  // namespace chromawalk::mpi
