#pragma once

#include <functional>
#include <vector>

#include "chromawalk/mpi/shuffle/shuffle.hpp"

namespace chromawalk::mpi {

/// One pass over shuffles with the same sharding: this rank's keys, cut into slices that fit its working
/// memory. A shard that is too large, by skew or by a wrong guess of the size, is read in several slices.
class Slices {
public:
    using Visit = std::function<void(const Slice& slice, unsigned worker)>;

    /// What becomes of one key whose records do not fit.
    enum class Oversize : std::uint8_t { refused, streamed };

    /// Collective: delivers the shuffles. A visit may use `expansion` times the bytes of its slice.
    Slices(Job& job, std::vector<Shards*> shuffles, unsigned expansion = 4,
           Oversize oversize = Oversize::refused);

    [[nodiscard]] std::size_t size() const { return slices_.size(); }
    [[nodiscard]] const Slice& operator[](std::size_t index) const { return slices_[index]; }

    /// A larger slice has a single key. If it is `streamed`, its visit must hold only so much of it at a
    /// time.
    [[nodiscard]] std::uint64_t most_bytes() const { return most_bytes_; }

    /// Visits all slices, on all threads.
    void for_each(const Visit& visit) const;

    /// Like for_each, and frees the records on the way: all, or those of `spent`.
    void consume(const Visit& visit) const { consume(shuffles_, visit); }
    void consume(const std::vector<Shards*>& spent, const Visit& visit) const;

    /// Consumes slices until `is_due`, but one at least, and returns their keys. The next call goes on. What
    /// is left is scattered over the keys, so that other ranks could share it evenly.
    std::vector<Range> consume_until(const std::function<bool()>& is_due, const Visit& visit);
    [[nodiscard]] bool is_consumed() const { return slices_.empty(); }

    /// Collective. For each slice, the sum of `count` over all slices before it on all ranks; last, the
    /// total.
    [[nodiscard]] std::vector<std::uint64_t> sums_before(
        const std::function<std::uint64_t(const Slice&)>& count) const;

private:
    void cut(std::size_t shard, Range keys, std::vector<Slice>& slices) const;

    Job& job_;
    std::vector<Shards*> shuffles_;
    unsigned expansion_;
    std::uint64_t most_bytes_;
    std::vector<Slice> slices_;
};

}  // namespace chromawalk::mpi
