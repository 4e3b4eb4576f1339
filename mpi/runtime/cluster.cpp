#include "chromawalk/mpi/runtime/cluster.hpp"

#include <cstdlib>
#include <optional>
#include <utility>

#include <boost/mpi/collectives.hpp>
#include <boost/mpi/environment.hpp>
#include <boost/mpi/nonblocking.hpp>
#include <boost/serialization/string.hpp>

#include "chromawalk/io/system/machine.hpp"
#include "chromawalk/io/system/stop_signal.hpp"
#include "chromawalk/mpi/runtime/failure_vote.hpp"

namespace chromawalk::mpi {
namespace {

bool started_by_launcher() {
    for (const char* name : {"OMPI_COMM_WORLD_RANK", "PMIX_RANK", "PMI_RANK"}) {
        if (io::environment_number(name)) return true;
    }
    if (io::environment_number("SLURM_STEP_NUM_TASKS") > 1U) {
        throw Error(Status::bad_usage,
                    "srun started several tasks without MPI (add --mpi=pmix, or use mpirun)");
    }
    return false;
}

/// On one node Open MPI needs shared memory only, and probing for networks costs a fifth of a second.
void skip_network_probes_on_one_node() {
    const auto ranks = io::environment_number("OMPI_COMM_WORLD_SIZE");
    if (ranks && ranks == io::environment_number("OMPI_COMM_WORLD_LOCAL_SIZE"))
        setenv("OMPI_MCA_pml", "ob1", 0);
}

/// The error that is being handled; nothing if it is another rank's.
std::optional<Error> current_error() {
    try {
        throw;
    } catch (const OtherRankFailed&) {
        return std::nullopt;
    } catch (const Error& error) {
        return error;
    } catch (const std::bad_alloc&) {
        return Error(
            "out of memory (use more ranks or a larger machine, or a lower --memory where the command has "
            "it)");
    } catch (const std::exception& error) {
        return Error("{}", error.what());
    }
}

template <class T>
void sum_in_pieces(const boost::mpi::communicator& ranks, std::span<T> values, std::uint64_t piece_bytes) {
    const std::uint64_t piece_values = divide_up(piece_bytes, sizeof(T));
    for (std::uint64_t index = 0; index < divide_up(values.size(), piece_values); ++index) {
        const Range piece = Range{0, values.size()}.block(index, piece_values);
        // Boost.MPI's own in-place form binds a reference to MPI_IN_PLACE, which is undefined.
        MPI_Allreduce(MPI_IN_PLACE, &values[piece.begin], static_cast<int>(piece.size()),
                      boost::mpi::get_mpi_datatype<T>(), MPI_SUM, ranks);
    }
}

}  // namespace

struct Cluster::World {
    boost::mpi::environment environment{boost::mpi::threading::funneled, false};
    boost::mpi::communicator ranks;
    MPI_Comm native = ranks;
    FailureVote failures{ranks};
};

Cluster::Cluster() {
    if (!started_by_launcher()) return;
    skip_network_probes_on_one_node();
    world_ = std::make_unique<World>();
    rank_ = world_->ranks.rank();
    size_ = world_->ranks.size();
}

Cluster::~Cluster() = default;

void Cluster::run(const std::function<void()>& work) {
    try {
        work();
        if (world_) world_->failures.expect_all_well();
    } catch (...) {
        const std::optional<Error> own = current_error();
        throw world_ ? world_->failures.agree(own) : own.value();
    }
}

void Cluster::exit(Status status) {
    if (world_)
        world_->ranks.barrier();  // a launcher kills all ranks when one ends, and the root has a message
    if (status == Status::ok) world_.reset();
    std::_Exit(static_cast<int>(status));
}

void Cluster::poll() {
    io::throw_if_stopped();
    if (world_) world_->failures.poll();
}

void Cluster::barrier() {
    io::throw_if_stopped();
    if (world_) world_->failures.expect_all_well();
}

std::uint64_t Cluster::sum(std::uint64_t value) {
    barrier();
    return world_ ? boost::mpi::all_reduce(world_->ranks, value, std::plus<std::uint64_t>()) : value;
}

std::uint64_t Cluster::max(std::uint64_t value) {
    barrier();
    // Boost.MPI would ask for MPI_UNSIGNED_LONG, which Open MPI 4.1 compares as if it were signed.
    if (world_) MPI_Allreduce(MPI_IN_PLACE, &value, 1, MPI_UINT64_T, MPI_MAX, world_->ranks);
    return value;
}

std::uint32_t Cluster::exclusive_or(std::uint32_t value) {
    barrier();
    return world_ ? boost::mpi::all_reduce(world_->ranks, value, boost::mpi::bitwise_xor<std::uint32_t>())
                  : value;
}

std::vector<std::uint64_t> Cluster::all_gather(std::uint64_t value) {
    barrier();
    std::vector<std::uint64_t> values(size_, value);
    if (world_) boost::mpi::all_gather(world_->ranks, value, values.data());
    return values;
}

Range Cluster::exscan(std::uint64_t count) {
    barrier();
    const std::uint64_t end =
        world_ ? boost::mpi::scan(world_->ranks, count, std::plus<std::uint64_t>()) : count;
    return {end - count, end};
}

void Cluster::sum(std::span<std::uint64_t> values) {
    barrier();
    if (world_) sum_in_pieces(world_->ranks, values, piece_bytes_);
}

void Cluster::sum(std::span<float> values) {
    barrier();
    if (world_) sum_in_pieces(world_->ranks, values, piece_bytes_);
}

std::string Cluster::broadcast(std::string bytes, unsigned from) {
    bytes.resize(sum(rank_ == from ? bytes.size() : 0));
    if (rank_ == from) bytes_sent_ += bytes.size() * (size_ - 1);
    for (std::uint64_t index = 0; world_ && index < divide_up(bytes.size(), piece_bytes_); ++index) {
        const Range piece = Range{0, bytes.size()}.block(index, piece_bytes_);
        boost::mpi::broadcast(world_->ranks, &bytes[piece.begin], static_cast<int>(piece.size()),
                              static_cast<int>(from));
    }
    return bytes;
}

std::string Cluster::send_to_root(std::string bytes, unsigned from) {
    const std::uint64_t size = sum(rank_ == from ? bytes.size() : 0);
    if (is_root()) bytes.resize(size);
    for (std::uint64_t index = 0; from != 0 && index < divide_up(size, piece_bytes_); ++index) {
        const Range piece = Range{0, size}.block(index, piece_bytes_);
        const auto count = static_cast<int>(piece.size());
        if (is_root()) world_->ranks.recv(static_cast<int>(from), 0, &bytes[piece.begin], count);
        if (rank_ == from) world_->ranks.send(0, 0, &bytes[piece.begin], count);
        bytes_sent_ += rank_ == from ? piece.size() : 0;
    }
    return is_root() ? std::move(bytes) : "";
}

std::vector<std::string> Cluster::all_to_all(std::vector<std::string> outgoing) {
    barrier();
    if (!world_) return outgoing;
    std::vector<std::uint64_t> sizes(size_);
    for (unsigned rank = 0; rank < size_; ++rank) sizes[rank] = outgoing[rank].size();
    std::vector<std::uint64_t> incoming_sizes;
    boost::mpi::all_to_all(world_->ranks, sizes, incoming_sizes);

    std::vector<std::string> incoming(size_);
    std::vector<boost::mpi::request> requests;
    const auto in_pieces = [&](std::string& bytes, auto start) {
        for (std::uint64_t index = 0; index < divide_up(bytes.size(), piece_bytes_); ++index) {
            const Range piece = Range{0, bytes.size()}.block(index, piece_bytes_);
            requests.push_back(start(&bytes[piece.begin], static_cast<int>(piece.size())));
        }
    };
    for (unsigned step = 1; step < size_; ++step) {
        const auto from = static_cast<int>((rank_ + size_ - step) % size_);
        const auto to = static_cast<int>((rank_ + step) % size_);
        incoming[from].resize(incoming_sizes[from]);
        in_pieces(incoming[from],
                  [&](char* data, int count) { return world_->ranks.irecv(from, 0, data, count); });
        in_pieces(outgoing[to],
                  [&](char* data, int count) { return world_->ranks.isend(to, 0, data, count); });
        bytes_sent_ += sizes[to];
    }
    boost::mpi::wait_all(requests.begin(), requests.end());
    incoming[rank_] = std::move(outgoing[rank_]);
    return incoming;
}

std::vector<std::string> Cluster::gather_on_node(const std::string& bytes) {
    barrier();
    if (!world_) return {bytes};
    MPI_Comm node = MPI_COMM_NULL;
    MPI_Comm_split_type(world_->ranks, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &node);
    std::vector<std::string> all;
    boost::mpi::all_gather(boost::mpi::communicator(node, boost::mpi::comm_take_ownership), bytes, all);
    return all;
}

double Cluster::seconds_waited() const {
    return world_ ? world_->failures.seconds_waited() : 0;
}

const void* Cluster::communicator() const {
    return world_ ? &world_->native : nullptr;
}

}  // namespace chromawalk::mpi
