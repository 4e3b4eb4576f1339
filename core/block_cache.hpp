#pragma once

#include <algorithm>
#include <array>
#include <atomic>
#include <cassert>
#include <cstdint>
#include <deque>
#include <functional>
#include <memory>
#include <mutex>
#include <utility>
#include <vector>

#include "chromawalk/core/range.hpp"

namespace chromawalk {

/// The numbers below a total, cut into blocks of 2^shift.
struct Blocking {
    /// Blocks of at most 2^`most_shift`. A small total still gives dozens, so that ranks can share them.
    [[nodiscard]] static Blocking of(std::uint64_t total, unsigned most_shift) {
        unsigned shift = 6;
        while (shift < most_shift && total >> shift > 64) ++shift;
        return {total, shift};
    }

    [[nodiscard]] std::size_t count() const { return divide_up(total, std::uint64_t{1} << shift); }
    [[nodiscard]] std::size_t block_of(std::uint64_t number) const { return number >> shift; }
    [[nodiscard]] Range numbers_of(std::size_t block) const {
        return Range{0, total}.block(block, std::uint64_t{1} << shift);
    }

    std::uint64_t total = 0;
    unsigned shift = 0;
};

/// The blocks of a large structure, each loaded by the thread that first asks for it. A `Block` tells its
/// `bytes()`. Thread-safe.
template <class Block>
class BlockCache {
public:
    using Load = std::function<Block(Range numbers)>;
    using Pin = std::shared_ptr<const Block>;

    static constexpr std::uint64_t unlimited = ~std::uint64_t{0};

    BlockCache(Blocking blocking, Load load, std::uint64_t most_bytes = unlimited)
        : blocking_(blocking),
          load_(std::move(load)),
          most_bytes_(most_bytes),
          lasting_(blocking.count()),
          state_(std::make_unique<State>()) {
        state_->blocks.resize(blocking.count());
    }

    /// Another cache of the same blocks, with none loaded.
    [[nodiscard]] BlockCache empty_copy() const { return {blocking_, load_}; }

    [[nodiscard]] const Blocking& blocking() const { return blocking_; }

    /// The block of a number, for inner loops. It stays as long as the cache, whatever the limit.
    [[nodiscard]] const Block& at(std::uint64_t number) const {
        assert(number < blocking_.total);
        const Block* block = lasting_[blocking_.block_of(number)].load(std::memory_order_acquire);
        return block != nullptr ? *block : keep(blocking_.block_of(number), pin(number));
    }

    /// The block of a number, which stays as long as the pin. Past its limit, the cache drops its oldest.
    [[nodiscard]] Pin pin(std::uint64_t number) const {
        const std::size_t index = blocking_.block_of(number);
        const std::scoped_lock only_loader(state_->loading[index % state_->loading.size()]);
        std::unique_lock lock(state_->mutex);
        if (state_->blocks.at(index)) return state_->blocks[index];
        lock.unlock();
        Pin block = std::make_shared<const Block>(load_(blocking_.numbers_of(index)));
        lock.lock();
        state_->bytes += block->bytes();
        for (; state_->bytes > most_bytes_ && !state_->order.empty(); state_->order.pop_front()) {
            const std::size_t oldest = state_->order.front();
            if (lasting_[oldest] == nullptr)
                state_->bytes -= std::exchange(state_->blocks[oldest], {})->bytes();
        }
        state_->order.push_back(index);
        return state_->blocks[index] = block;
    }

    /// Gives the cache a block that it could not load. It stays.
    void put(std::size_t index, Block block) {
        state_->bytes += block.bytes();
        keep(index, std::make_shared<const Block>(std::move(block)));
    }

    /// Of the blocks in the cache.
    [[nodiscard]] std::uint64_t bytes() const { return state_->bytes; }

private:
    struct State {
        std::array<std::mutex, 64> loading;
        std::mutex mutex;  // for the rest
        std::vector<Pin> blocks;
        std::deque<std::size_t> order;
        std::atomic<std::uint64_t> bytes = 0;
    };

    [[gnu::noinline]] const Block& keep(std::size_t index, const Pin& block) const {
        const std::scoped_lock lock(state_->mutex);
        if (!state_->blocks[index]) state_->blocks[index] = block;
        lasting_[index] = state_->blocks[index].get();
        return *state_->blocks[index];
    }

    Blocking blocking_;
    Load load_;
    std::uint64_t most_bytes_;
    mutable std::vector<std::atomic<const Block*>> lasting_;
    std::unique_ptr<State> state_;
};

/// Holds on to the block of the number last asked for, so that its neighbours cost no lock. One thread's.
template <class Block>
class BlockCursor {
public:
    explicit BlockCursor(const BlockCache<Block>& cache) : cache_(&cache) {}

    /// Valid until the next call.
    [[nodiscard]] const Block& at(std::uint64_t number) {
        const std::size_t index = cache_->blocking().block_of(number);
        if (!pin_ || index != index_) {
            pin_.reset();
            pin_ = cache_->pin(number);
            index_ = index;
        }
        return *pin_;
    }

private:
    const BlockCache<Block>* cache_;
    typename BlockCache<Block>::Pin pin_;
    std::size_t index_ = 0;
};

}  // namespace chromawalk
