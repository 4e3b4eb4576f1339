#pragma once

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
    [[nodiscard]] std::uint64_t waiting() const { return usable() / 100 * 40; }
    [[nodiscard]] std::uint64_t working() const { return usable() / 100 * 45; }

    /// Throws, naming the cap that would do, unless a build of this many labels fits.
    void require_labels(std::uint64_t labels) const;

    /// Throws, naming the cap that would do, unless a working set of `bytes` for `purpose` fits.
    void require_working(std::uint64_t bytes, std::string_view purpose) const;

private:
    [[nodiscard]] std::uint64_t usable() const { return cap_ > reserve() ? cap_ - reserve() : 0; }
    [[noreturn]] void refuse(std::uint64_t usable_bytes, std::string_view purpose) const;

    std::uint64_t cap_;
    unsigned threads_;
    unsigned ranks_;
};

}  // namespace chromawalk::mpi
