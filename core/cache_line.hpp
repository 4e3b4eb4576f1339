#pragma once

#include <cstddef>
#include <cstdint>

namespace chromawalk {

/// The alignment of an object that each thread has one of. Neighbours in an array then share no cache line,
/// nor a pair of them, which CPUs fetch together: else each write would stall the other thread (false
/// sharing).
inline constexpr std::size_t unshared = 128;

enum class Intent : std::uint8_t { read, write };

/// Use this, not the builtin. To GCC that has no effect, so it drops the calls of a function that only
/// prefetches. `Locality` is the builtin's: 3 asks for the nearest cache.
template <Intent For = Intent::read, int Locality = 3>
[[gnu::always_inline]] inline void prefetch_line(const void* address) {
    constexpr int writes = For == Intent::write ? 1 : 0;
    __builtin_prefetch(address, writes, Locality);
    asm volatile("");
}

}  // namespace chromawalk
