#include "chromawalk/mpi/shuffle/slices.hpp"

#include <algorithm>
#include <atomic>
#include <condition_variable>
#include <numeric>
#include <stdexcept>
#include <utility>

#include "chromawalk/core/hash.hpp"

namespace chromawalk::mpi {
namespace {

/// Holds threads back while those at work use up a budget.
class Gate {
public:
    explicit Gate(std::uint64_t budget) : budget_(budget), left_(budget) {}

    template <class Run>
    void with(std::uint64_t amount, Run run) {
        amount = std::min(amount, budget_);
        std::unique_lock lock(mutex_);
        freed_.wait(lock, [&] { return left_ >= amount; });
        left_ -= amount;
        lock.unlock();
        const auto give_back = [amount](Gate* gate) {
            const std::scoped_lock held(gate->mutex_);
            gate->left_ += amount;
            gate->freed_.notify_all();
        };
        const std::unique_ptr<Gate, decltype(give_back)> on_exit(this, give_back);
        run();
    }

private:
    std::mutex mutex_;
    std::condition_variable freed_;
    std::uint64_t budget_;
    std::uint64_t left_;
};

void visit_and_release(const Slice& slice, unsigned worker, const Slices::Visit& visit,
                       const std::vector<Shards*>& spent, std::atomic<std::size_t>& unread_of_shard) {
    visit(slice, worker);
    if (--unread_of_shard > 0) return;
    for (Shards* shuffle : spent) shuffle->release(slice.shard);
}

}  // namespace

Slices::Slices(Job& job, std::vector<Shards*> shuffles, unsigned expansion, Oversize oversize)
    : job_(job),
      shuffles_(std::move(shuffles)),
      expansion_(expansion),
      most_bytes_(job.memory.working() / job.workers.count() / expansion) {
    const Sharding& sharding = shuffles_.front()->sharding();
    for (Shards* shuffle : shuffles_) {
        if (shuffle->sharding() != sharding)
            throw std::logic_error("shuffles of one pass differ in their sharding");
        shuffle->deliver();
    }
    std::vector<std::vector<Slice>> of_shard(sharding.size());
    std::vector<std::size_t> too_large;
    for (std::size_t shard = 0; shard < sharding.size(); ++shard) {
        std::uint64_t bytes = 0;
        for (const Shards* shuffle : shuffles_) bytes += shuffle->bytes_in(shard);
        if (bytes <= most_bytes_) {
            of_shard[shard].push_back({0, shard, sharding.keys_of(shard), bytes});
        } else {
            too_large.push_back(shard);
        }
    }
    job.workers.for_each(too_large.size(), [&](std::size_t task, unsigned) {
        cut(too_large[task], sharding.keys_of(too_large[task]), of_shard[too_large[task]]);
    });
    std::uint64_t largest = 0;
    for (const std::vector<Slice>& slices : of_shard) {
        for (const Slice& slice : slices) {
            slices_.push_back({slices_.size(), slice.shard, slice.keys, slice.bytes});
            largest = std::max(largest, slice.bytes);
        }
    }
    if (oversize == Oversize::refused)
        job.memory.require_working(job.cluster.max(largest) * expansion,
                                   "the most repeated part of this input");
}

void Slices::cut(std::size_t shard, Range keys, std::vector<Slice>& slices) const {
    std::vector<std::uint64_t> cells(std::min<std::uint64_t>(keys.size(), 1U << 14));
    for (const Shards* shuffle : shuffles_) {
        shuffle->for_each_record(shard, [&](Shards::Extent record, const std::byte*) {
            if (keys.contains(record.key)) cells[keys.part_of(record.key, cells.size())] += record.bytes;
        });
    }
    for (std::size_t cell = 0; cell < cells.size(); ++cell) {
        const Range part = keys.part(cell, cells.size());
        if (cells[cell] > most_bytes_ && part.size() > 1) {
            cut(shard, part, slices);
        } else if (!slices.empty() && slices.back().bytes + cells[cell] <= most_bytes_) {
            slices.back().keys.end = part.end;
            slices.back().bytes += cells[cell];
        } else {
            slices.push_back({0, shard, part, cells[cell]});
        }
    }
}

void Slices::for_each(const Visit& visit) const {
    Gate gate(job_.memory.working());
    job_.workers.for_each(slices_.size(), [&](std::size_t index, unsigned worker) {
        if (worker == 0) job_.progress(index, slices_.size());
        gate.with(slices_[index].bytes * expansion_, [&] { visit(slices_[index], worker); });
    });
}

void Slices::consume(const std::vector<Shards*>& spent, const Visit& visit) const {
    std::vector<std::atomic<std::size_t>> unread(shuffles_.front()->sharding().size());
    for (const Slice& slice : slices_) ++unread[slice.shard];
    for_each([&](const Slice& slice, unsigned worker) {
        visit_and_release(slice, worker, visit, spent, unread[slice.shard]);
    });
}

std::vector<Range> Slices::consume_until(const std::function<bool()>& is_due, const Visit& visit) {
    std::ranges::stable_sort(slices_, {}, [](const Slice& slice) { return mix(slice.shard); });
    std::vector<std::atomic<std::size_t>> unread(shuffles_.front()->sharding().size());
    for (const Slice& slice : slices_) ++unread[slice.shard];
    std::mutex mutex;
    std::vector<Slice> left;
    std::vector<Range> consumed;
    for_each([&](const Slice& slice, unsigned worker) {
        const bool is_left = &slice != slices_.data() && is_due();
        if (!is_left) visit_and_release(slice, worker, visit, shuffles_, unread[slice.shard]);
        const std::scoped_lock lock(mutex);
        is_left ? left.push_back(slice) : consumed.push_back(slice.keys);
    });
    slices_ = std::move(left);
    return consumed;
}

std::vector<std::uint64_t> Slices::sums_before(
    const std::function<std::uint64_t(const Slice&)>& count) const {
    std::vector<std::uint64_t> sums(slices_.size() + 1);
    for_each([&](const Slice& slice, unsigned) { sums[slice.index] = count(slice); });
    const Range own = job_.cluster.exscan(std::reduce(sums.begin(), sums.end()));
    std::exclusive_scan(sums.begin(), sums.end(), sums.begin(), own.begin);
    sums.back() = job_.cluster.max(own.end);
    return sums;
}

}  // namespace chromawalk::mpi
