#include "chromawalk/mpi/runtime/exchange.hpp"

#include <optional>
#include <utility>

#include "chromawalk/core/range.hpp"

namespace chromawalk::mpi {
namespace {

constexpr int most_tags = 32767;  // the least that MPI allows

std::string joined(std::vector<std::string> pieces) {
    if (pieces.size() == 1) return std::move(pieces.front());
    std::string bytes;
    bytes.reserve(pieces.front().size() * (pieces.size() - 1) + pieces.back().size());
    for (std::string& piece : pieces) bytes += std::exchange(piece, {});
    return bytes;
}

}  // namespace

Exchange::Exchange(const boost::mpi::communicator& world, Traffic& traffic)
    : ranks_(world, boost::mpi::comm_duplicate), traffic_(traffic) {}

void Exchange::open(Channel& channel) {
    do {
        last_tag_ = last_tag_ % most_tags + 1;
    } while (ports_.contains(last_tag_));
    ports_.emplace(last_tag_, Port{&channel, {}});
}

void Exchange::close(const Channel& channel) {
    for (auto& [tag, port] : ports_) {
        if (port.channel == &channel) port.channel = nullptr;
    }
}

template <class Call>
void Exchange::guarded(Call call) {
    const Duration start = Duration::now();
    is_in_channel_ = true;
    try {
        call();
    } catch (...) {
        failure_ = std::current_exception();
        for (auto& entry : ports_) entry.second.channel = nullptr;
    }
    is_in_channel_ = false;
    busy_ = busy_ + (Duration::now() - start);
}

bool Exchange::progress(std::uint64_t piece_bytes) {
    if (is_in_channel_) return false;  // its workers poll too
    bool moved = complete_sends();
    if (is_abandoned_) moved |= start_receives(MPI_ANY_TAG, 1);
    for (const auto& [tag, port] : ports_) {
        if (port.channel != nullptr) moved |= start_sends(tag, *port.channel, piece_bytes);
        moved |= start_receives(tag, port.channel != nullptr ? port.channel->window_bytes() : 1);
    }
    return complete_receives(piece_bytes) || moved;
}

bool Exchange::complete_sends() {
    if (sends_.empty()) return false;
    std::vector<int> indices(sends_.size());
    int count = 0;
    MPI_Testsome(static_cast<int>(sends_.size()), send_requests_.data(), &count, indices.data(),
                 MPI_STATUSES_IGNORE);
    for (const int index : std::span(indices).first(count))
        bytes_leaving_ -= std::exchange(sends_[index], {}).bytes;
    std::erase(send_requests_, MPI_REQUEST_NULL);
    std::erase_if(sends_, [](const Send& send) { return !send.message; });
    return count > 0;
}

bool Exchange::start_sends(int tag, Channel& channel, std::uint64_t piece_bytes) {
    const std::size_t before = sends_.size();
    while (bytes_leaving_ < channel.window_bytes() && channel.has_message()) {
        std::optional<Message> message;
        guarded([&] { message = channel.next_message(); });
        if (!message) break;
        const auto bytes = std::make_shared<const std::string>(std::move(message->bytes));
        for (std::uint64_t index = 0; index <= bytes->size() / piece_bytes; ++index) {
            const Range piece = Range{0, bytes->size()}.block(index, piece_bytes);
            sends_.push_back({bytes, piece.size()});
            MPI_Issend(bytes->data() + piece.begin, static_cast<int>(piece.size()), MPI_BYTE,
                       static_cast<int>(message->rank), tag, ranks_, &send_requests_.emplace_back());
        }
        bytes_leaving_ += bytes->size();
        traffic_.bytes_sent += bytes->size();
        ++traffic_.messages;
    }
    return sends_.size() > before;
}

bool Exchange::start_receives(int tag, std::uint64_t window_bytes) {
    const std::size_t before = receives_.size();
    while (bytes_arriving_ < window_bytes) {
        int found = 0;
        MPI_Status status;
        MPI_Iprobe(MPI_ANY_SOURCE, tag, ranks_, &found, &status);
        if (found == 0) break;
        int size = 0;
        MPI_Get_count(&status, MPI_BYTE, &size);
        Receive& receive = receives_.emplace_back(
            Receive{status.MPI_TAG, status.MPI_SOURCE, std::string(size, '\0'), MPI_REQUEST_NULL});
        MPI_Irecv(receive.bytes.data(), size, MPI_BYTE, receive.source, receive.tag, ranks_,
                  &receive.request);
        bytes_arriving_ += size;
        traffic_.bytes_received += size;
    }
    return receives_.size() > before;
}

// In the order of their start, which keeps that of each source.
bool Exchange::complete_receives(std::uint64_t piece_bytes) {
    const std::size_t before = receives_.size();
    std::map<int, std::vector<Message>> arrived;  // by tag
    for (int done = 1; !receives_.empty(); receives_.pop_front()) {
        Receive& receive = receives_.front();
        MPI_Test(&receive.request, &done, MPI_STATUS_IGNORE);
        if (done == 0) break;
        bytes_arriving_ -= receive.bytes.size();
        if (is_abandoned_) continue;
        auto& first_pieces = ports_.at(receive.tag).first_pieces;
        if (first_pieces[receive.source].emplace_back(std::move(receive.bytes)).size() == piece_bytes)
            continue;
        arrived[receive.tag].push_back({static_cast<unsigned>(receive.source),
                                        joined(std::move(first_pieces.extract(receive.source).mapped()))});
    }
    for (auto& entry : arrived) {
        if (Channel* channel = ports_.at(entry.first).channel)
            guarded([&] { channel->receive(entry.second); });
    }
    return receives_.size() < before;
}

void Exchange::throw_if_failed() {
    if (failure_) std::rethrow_exception(std::exchange(failure_, nullptr));
}

void Exchange::forget_closed() {
    std::erase_if(ports_, [](const auto& entry) { return entry.second.channel == nullptr; });
}

void Exchange::abandon() {
    ports_.clear();
    is_abandoned_ = true;
}

void Exchange::restart() {
    is_abandoned_ = false;
    failure_ = nullptr;
    last_tag_ = 0;
}

}  // namespace chromawalk::mpi
