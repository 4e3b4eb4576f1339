#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include <boost/mpi/environment.hpp>

#include "chromawalk/mpi/runtime/cluster.hpp"
#include "chromawalk/mpi/runtime/exchange.hpp"
#include "chromawalk/mpi/runtime/failure_vote.hpp"

namespace chromawalk::mpi {

/// MPI's side of a Cluster. While it waits for other ranks, it moves the messages of open channels.
struct Cluster::World {
    /// Throws if MPI does not allow threads.
    explicit World(Traffic& counts);

    /// Collective.
    void vote();

    /// Collective. Ends when all that the channels of any rank have ready has been received.
    void flush();

    void poll();

    /// Collective: the way out of an exception. Afterwards no message is under way.
    [[nodiscard]] Error agree(const std::optional<Error>& own);

    /// Collective. For each rank, the lowest on its node.
    [[nodiscard]] std::vector<unsigned> node_leaders() const;

    boost::mpi::environment environment{boost::mpi::threading::funneled, false};
    boost::mpi::communicator ranks;
    MPI_Comm native = ranks;
    boost::mpi::communicator node;
    Traffic& traffic;
    std::uint64_t piece_bytes = std::uint64_t{1} << 28;
    FailureVote failures{ranks};
    Exchange exchange{ranks, traffic};

private:
    template <class Wait>
    void timed(Wait wait);

    bool progress() { return exchange.progress(piece_bytes); }
    void complete_exchange();
};

}  // namespace chromawalk::mpi
