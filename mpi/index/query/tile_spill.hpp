#pragma once

#include <cstdint>
#include <vector>

#include "chromawalk/core/numbering.hpp"
#include "chromawalk/core/query/tile.hpp"
#include "chromawalk/mpi/runtime/job.hpp"
#include "chromawalk/mpi/shuffle/spill_buffer.hpp"

namespace chromawalk::mpi {

/// The blocks of tiles that a cache has had to drop, in a scratch file: reading one takes a small part of the
/// time of decoding it again. Many threads may read it, or one may add to it.
class TileSpill {
public:
    /// It takes up to `most_memory`, and up to 16 times the job's memory on disk.
    TileSpill(const Job& job, std::uint64_t most_memory)
        : most_memory_(most_memory), most_bytes_(16 * job.memory.cap()), pages_(0), bytes_(pages_) {
        if (!job.pages.folder().empty()) pages_.spill_to(job.pages.folder());
    }

    [[nodiscard]] std::uint64_t memory() const { return 48 * ends_.size() + bytes_.size() / 1024; }
    [[nodiscard]] bool is_full() const { return memory() >= most_memory_ || bytes_.size() >= most_bytes_; }
    [[nodiscard]] bool has(std::uint64_t number) const { return numbers_.find(number) < numbers_.size(); }

    /// Unless it has the block, or is full.
    void add(const query::TileBlock& block) {
        if (is_full() || has(block.number)) return;
        numbers_.insert(block.number);
        bytes_.append(std::as_bytes(std::span(block.words)));
        ends_.push_back(bytes_.size());
    }

    [[nodiscard]] query::TileBlock read(std::uint64_t number) const {
        const std::uint32_t index = numbers_.find(number);
        const Range place{ends_[index], ends_[index + 1]};
        query::TileBlock block{number, std::vector<std::uint32_t>(place.size() / sizeof(std::uint32_t))};
        bytes_.read(place.begin, std::as_writable_bytes(std::span(block.words)));
        return block;
    }

private:
    std::uint64_t most_memory_;
    std::uint64_t most_bytes_;
    PagePool pages_;
    SpillBuffer bytes_;
    Numbering<std::uint64_t> numbers_;
    std::vector<std::uint64_t> ends_{0};
};

}  // namespace chromawalk::mpi
