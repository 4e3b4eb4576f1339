#include "chromawalk/mpi/runtime/cluster.hpp"

#include <algorithm>
#include <cstdlib>
#include <limits>
#include <optional>
#include <utility>

#include <boost/mpi/collectives.hpp>
#include <boost/serialization/string.hpp>

#include "chromawalk/io/system/stop_signal.hpp"
#include "chromawalk/mpi/runtime/launcher.hpp"
#include "chromawalk/mpi/runtime/world.hpp"

namespace chromawalk::mpi {
namespace {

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

/// At most one message to each rank, and from each.
class Mailbox final : public Channel {
public:
    Mailbox(Cluster& cluster, std::vector<std::string> outgoing)
        : Channel(std::numeric_limits<std::uint64_t>::max()), cluster_(cluster), incoming_(outgoing.size()) {
        incoming_[cluster.rank()] = std::move(outgoing[cluster.rank()]);
        // Each rank starts with its successor, so that none is everybody's first.
        for (unsigned step = cluster.size() - 1; step > 0; --step) {
            const unsigned rank = (cluster.rank() + step) % cluster.size();
            if (!outgoing[rank].empty()) outgoing_.push_back({rank, std::move(outgoing[rank])});
        }
        cluster.open(*this);
    }
    Mailbox(const Mailbox&) = delete;
    Mailbox& operator=(const Mailbox&) = delete;
    ~Mailbox() override { cluster_.close(*this); }

    [[nodiscard]] bool has_message() const override { return !outgoing_.empty(); }

    Message next_message() override {
        Message message = std::move(outgoing_.back());
        outgoing_.pop_back();
        return message;
    }

    void receive(std::span<Message> messages) override {
        for (Message& message : messages) incoming_[message.rank] = std::move(message.bytes);
    }

    [[nodiscard]] std::vector<std::string> take() { return std::move(incoming_); }

private:
    Cluster& cluster_;
    std::vector<Message> outgoing_;
    std::vector<std::string> incoming_;
};

}  // namespace

Cluster::Cluster() {
    if (!started_by_launcher()) return;
    tune_mpi();
    world_ = std::make_unique<World>(traffic_);
    rank_ = world_->ranks.rank();
    size_ = world_->ranks.size();
    nodes_ = Nodes(world_->node_leaders());
}

Cluster::Cluster(Alone /*alone*/) {}

Cluster::~Cluster() = default;

void Cluster::run(const std::function<void()>& work) {
    try {
        work();
        if (world_) world_->vote();
    } catch (...) {
        const std::optional<Error> own = current_error();
        throw world_ ? world_->agree(own) : own.value();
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
    if (world_) world_->poll();
}

void Cluster::barrier() {
    io::throw_if_stopped();
    if (world_) world_->vote();
}

void Cluster::open(Channel& channel) {
    if (size_ > 1) world_->exchange.open(channel);
}

void Cluster::close(const Channel& channel) {
    if (size_ > 1) world_->exchange.close(channel);
}

void Cluster::flush() {
    io::throw_if_stopped();
    if (size_ > 1) world_->flush();
}

// Boost.MPI's in-place form binds a reference to MPI_IN_PLACE, which is undefined. It would also ask for
// MPI_UNSIGNED_LONG, which Open MPI 4.1 compares as if it were signed.
template <class T>
void Cluster::all_reduce(std::span<T> values, Reduction reduction) {
    barrier();
    if (size_ == 1) return;
    const std::uint64_t piece_values = divide_up(world_->piece_bytes, sizeof(T));
    for (std::uint64_t index = 0; index < divide_up(values.size(), piece_values); ++index) {
        const Range piece = Range{0, values.size()}.block(index, piece_values);
        MPI_Allreduce(MPI_IN_PLACE, &values[piece.begin], static_cast<int>(piece.size()),
                      std::is_same_v<T, float> ? MPI_FLOAT : MPI_UINT64_T,
                      reduction == Reduction::sum ? MPI_SUM : MPI_MAX, world_->ranks);
    }
    traffic_.bytes_sent += values.size_bytes();
    traffic_.bytes_received += values.size_bytes();
}

void Cluster::sum(std::span<std::uint64_t> values) {
    all_reduce(values, Reduction::sum);
}

void Cluster::sum(std::span<float> values) {
    all_reduce(values, Reduction::sum);
}

void Cluster::max(std::span<std::uint64_t> values) {
    all_reduce(values, Reduction::max);
}

std::uint64_t Cluster::sum(std::uint64_t value) {
    sum(std::span(&value, 1));
    return value;
}

std::uint64_t Cluster::max(std::uint64_t value) {
    max(std::span(&value, 1));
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

void Cluster::allgatherv(std::span<std::byte> all, std::span<const std::uint64_t> starts) {
    if (size_ == 1 || all.empty()) return;
    barrier();
    std::vector<int> counts(size_);
    std::vector<int> offsets(size_);
    for (std::uint64_t index = 0; index < divide_up(all.size(), world_->piece_bytes); ++index) {
        const Range piece = Range{0, all.size()}.block(index, world_->piece_bytes);
        const auto within = [&](std::uint64_t at) {
            return static_cast<int>(std::clamp(at, piece.begin, piece.end) - piece.begin);
        };
        for (unsigned rank = 0; rank < size_; ++rank) {
            offsets[rank] = within(starts[rank]);
            counts[rank] = within(starts[rank + 1]) - offsets[rank];
        }
        MPI_Allgatherv(MPI_IN_PLACE, 0, MPI_DATATYPE_NULL, &all[piece.begin], counts.data(), offsets.data(),
                       MPI_BYTE, world_->ranks);
    }
    traffic_.bytes_sent += starts[rank_ + 1] - starts[rank_];
    traffic_.bytes_received += all.size() - (starts[rank_ + 1] - starts[rank_]);
}

Range Cluster::exscan(std::uint64_t count) {
    barrier();
    const std::uint64_t end =
        world_ ? boost::mpi::scan(world_->ranks, count, std::plus<std::uint64_t>()) : count;
    return {end - count, end};
}

std::string Cluster::broadcast(std::string bytes, unsigned from) {
    bytes.resize(sum(rank_ == from ? bytes.size() : 0));
    if (size_ == 1) return bytes;
    (rank_ == from ? traffic_.bytes_sent : traffic_.bytes_received) += bytes.size();
    for (std::uint64_t index = 0; index < divide_up(bytes.size(), world_->piece_bytes); ++index) {
        const Range piece = Range{0, bytes.size()}.block(index, world_->piece_bytes);
        boost::mpi::broadcast(world_->ranks, &bytes[piece.begin], static_cast<int>(piece.size()),
                              static_cast<int>(from));
    }
    return bytes;
}

std::string Cluster::send_to_root(std::string bytes, unsigned from) {
    std::vector<std::string> outgoing(size_);
    if (rank_ == from) outgoing.front() = std::move(bytes);
    return std::move(all_to_all(std::move(outgoing))[from]);
}

std::vector<std::string> Cluster::all_to_all(std::vector<std::string> outgoing) {
    Mailbox mailbox(*this, std::move(outgoing));
    flush();
    return mailbox.take();
}

std::vector<std::string> Cluster::gather_on_node(const std::string& bytes) {
    barrier();
    if (!world_) return {bytes};
    std::vector<std::string> all;
    boost::mpi::all_gather(world_->node, bytes, all);
    return all;
}

void Cluster::set_piece_bytes(std::uint64_t bytes) {
    if (!world_) return;
    flush();
    world_->piece_bytes = bytes;
    barrier();
}

const void* Cluster::communicator() const {
    return world_ ? &world_->native : nullptr;
}

}  // namespace chromawalk::mpi
