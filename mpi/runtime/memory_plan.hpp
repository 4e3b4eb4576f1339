#pragma once

#include <algorithm>
#include <cstdint>
#include <string>
#include <string_view>

namespace chromawalk::mpi {

/// Divides a rank's cap on resident memory. After a fixed reserve for code, MPI and buffers, the rest is
/// `usable`: 40% for records that wait between steps and spill beyond that, 45% for the steps' working sets,
/// and 15% for label names and the allocator's waste.
class MemoryPlan {
public:
    MemoryPlan(std::uint64_t cap, unsigned threads, unsigned ranks)
        : cap_(cap), threads_(threads), ranks_(ranks) {}

    [[nodiscard]] std::uint64_t cap() const { return cap_; }
    [[nodiscard]] std::uint64_t reserve() const;
    [[nodiscard]] std::uint64_t usable() const { return cap_ - std::min(cap_, reserve() + set_aside_); }
    [[nodiscard]] std::uint64_t waiting() const { return usable() / 100 * 40; }
    [[nodiscard]] std::uint64_t working() const { return usable() / 100 * 45; }

    /// Throws, naming the cap that would do, unless a build of this many labels fits.
    void require_labels(std::uint64_t labels) const;

    /// Throws, naming the cap that would do, unless a working set of `bytes` for `purpose` fits.
    void require_working(std::uint64_t bytes, std::string_view purpose) const;

    /// Throws, naming the cap at which `usable_bytes` are.
    [[noreturn]] void refuse(std::uint64_t usable_bytes, std::string_view purpose) const;

    /// Takes some of the usable bytes out of the plan, for what a command holds throughout.
    void set_aside(std::uint64_t bytes) { set_aside_ += bytes; }

    void raise_to(std::uint64_t usable_bytes) {
        cap_ = std::max(cap_, reserve() + set_aside_ + usable_bytes);
    }

private:
    std::uint64_t cap_;
    unsigned threads_;
    unsigned ranks_;
    std::uint64_t set_aside_ = 0;
};

}  // namespace chromawalk::mpi
