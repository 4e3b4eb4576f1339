#include "chromawalk/mpi/shuffle/outbox.hpp"

#include <map>
#include <utility>

namespace chromawalk::mpi {

Outbox::Outbox(PagePool& pool, unsigned ranks, std::uint64_t message_bytes) : message_bytes_(message_bytes) {
    for (unsigned rank = 0; rank < ranks; ++rank) queues_.emplace_back(pool);
}

Outbox::Part Outbox::take_rest(unsigned queue) {
    const std::uint64_t end = queues_[queue].records.size();
    return {queue, {std::exchange(queues_[queue].assigned, end), end}};
}

void Outbox::post(Plan plan) {
    const std::scoped_lock lock(mutex_);
    ready_.push_back(std::move(plan));
    ++ready_count_;
}

void Outbox::append(unsigned rank, std::span<const std::byte> head, std::span<const std::byte> rest) {
    Queue& queue = queues_[rank];
    const std::scoped_lock lock(queue.mutex);
    queue.records.append(head);
    queue.records.append(rest);
    if (queue.records.size() - queue.assigned >= message_bytes_) post({rank, {take_rest(rank)}});
    queue.records.prefetch(head.size());  // else the next unlock would wait for the copy's cache misses
}

// Each rank starts with its successor, so that none is everybody's first.
void Outbox::send_rest(unsigned own_rank, const Nodes* nodes) {
    // A longer one fills the link by itself, and is not worth copying twice.
    constexpr std::uint64_t most_relayed_bytes = 1U << 16;
    std::map<unsigned, std::pair<std::vector<Part>, std::uint64_t>> relayed;  // with their bytes
    for (std::size_t step = 1; step < queues_.size(); ++step) {
        const auto rank = static_cast<unsigned>((own_rank + step) % queues_.size());
        const Part part = take_rest(rank);
        if (part.bytes.empty()) continue;
        if (nodes == nullptr || part.bytes.size() > most_relayed_bytes) {
            post({rank, {part}});
            continue;
        }
        const unsigned relay = nodes->relay(own_rank, rank);
        auto& [parts, bytes] = relayed[relay];
        parts.push_back(part);
        bytes += part.bytes.size();
        if (bytes >= message_bytes_) post({relay, std::move(relayed.extract(relay).mapped().first)});
    }
    for (auto& [relay, bundle] : relayed) post({relay, std::move(bundle.first)});
}

Message Outbox::next_message() {
    std::unique_lock lock(mutex_);
    const Plan plan = std::move(ready_.front());
    ready_.pop_front();
    --ready_count_;
    lock.unlock();

    Message message{plan.rank, {}};
    for (const Part& part : plan.parts) {
        message.bytes.resize(message.bytes.size() + part.bytes.size());
        Queue& queue = queues_[part.queue];
        const std::scoped_lock held(queue.mutex);
        queue.records.read(part.bytes.begin,
                           std::as_writable_bytes(std::span(message.bytes)).last(part.bytes.size()));
        queue.records.release_before(part.bytes.end);
    }
    return message;
}

}  // namespace chromawalk::mpi
