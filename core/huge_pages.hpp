#pragma once

#include <cstddef>
#include <memory>
#include <vector>

#include <sys/mman.h>

namespace chromawalk {

/// Asks for huge pages for memory that has not been touched yet. On small pages, a random read of a large
/// array misses the address cache as well as the data cache.
inline void prefer_huge_pages([[maybe_unused]] void* first, [[maybe_unused]] std::size_t bytes) {
#ifdef MADV_HUGEPAGE
    constexpr std::size_t page_bytes = std::size_t{1} << 21;
    if (std::align(page_bytes, page_bytes, first, bytes) != nullptr) {
        madvise(first, bytes / page_bytes * page_bytes, MADV_HUGEPAGE);
    }
#endif
}

/// Zeros, on huge pages where the system grants them.
template <class T>
[[nodiscard]] std::vector<T> on_huge_pages(std::size_t size) {
    std::vector<T> values;
    values.reserve(size);
    prefer_huge_pages(values.data(), size * sizeof(T));
    values.resize(size);
    return values;
}

}  // namespace chromawalk
