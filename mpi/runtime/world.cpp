#include "chromawalk/mpi/runtime/world.hpp"

#include <cassert>

#include <boost/mpi/collectives/all_gather.hpp>
#include <boost/mpi/collectives/broadcast.hpp>

#include "chromawalk/io/system/stop_signal.hpp"

namespace chromawalk::mpi {
namespace {

boost::mpi::communicator ranks_on_this_node(const boost::mpi::communicator& ranks) {
    MPI_Comm node = MPI_COMM_NULL;
    MPI_Comm_split_type(ranks, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &node);
    return {node, boost::mpi::comm_take_ownership};
}

}  // namespace

Cluster::World::World(Traffic& counts) : node(ranks_on_this_node(ranks)), traffic(counts) {
    if (boost::mpi::environment::thread_level() < boost::mpi::threading::funneled)
        throw Error(
            "this MPI does not allow threads beside its own (use one built with MPI_THREAD_FUNNELED)");
}

template <class Wait>
void Cluster::World::timed(Wait wait) {
    const Duration start = Duration::now() - exchange.busy();
    wait();
    traffic.waited = traffic.waited + (Duration::now() - exchange.busy() - start);
}

// A channel that fails during a vote must not keep this rank from the collective that follows.
void Cluster::World::vote() {
    exchange.throw_if_failed();
    ++traffic.collectives;
    timed([&] { failures.expect_all_well([&] { return progress(); }); });
}

// The vote serves as the barrier, so a failed rank ends an exchange as it ends any collective.
void Cluster::World::complete_exchange() {
    failures.expect_all_well([&] { return progress(); });
    for (Backoff backoff; exchange.is_receiving();) backoff.pause(progress());
}

void Cluster::World::flush() {
    ++traffic.collectives;
    timed([&] {
        Backoff backoff;
        for (bool moved = progress(); moved || exchange.is_sending(); moved = progress()) {
            exchange.throw_if_failed();
            io::throw_if_stopped();
            failures.poll();
            backoff.pause(moved);
        }
        exchange.throw_if_failed();
        complete_exchange();
    });
    exchange.throw_if_failed();
    exchange.forget_closed();
}

void Cluster::World::poll() {
    assert(boost::mpi::environment::is_main_thread());
    failures.poll();
    progress();
    exchange.throw_if_failed();
}

Error Cluster::World::agree(const std::optional<Error>& own) {
    exchange.abandon();
    Error error = failures.agree(own, [&] { return progress(); });
    for (Backoff backoff; exchange.is_sending();) backoff.pause(progress());
    complete_exchange();
    exchange.restart();
    ranks.barrier();  // or a rank that is still dropping messages could meet the next ones
    return error;
}

std::vector<unsigned> Cluster::World::node_leaders() const {
    auto leader = static_cast<unsigned>(ranks.rank());
    boost::mpi::broadcast(node, leader, 0);
    std::vector<unsigned> leaders;
    boost::mpi::all_gather(ranks, leader, leaders);
    return leaders;
}

}  // namespace chromawalk::mpi
