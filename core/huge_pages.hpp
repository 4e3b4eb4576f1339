#pragma once

#include <cstddef>
#include <memory>
#include <vector>

#include <sys/mman.h>

namespace chromawalk {

/// Zeros, on huge pages where the system grants them. On small pages, a random read of a large array misses
/// the address cache as well as the data cache.
template <class T>
[[nodiscard]] std::vector<T> on_huge_pages(std::size_t size) {
    std::vector<T> values;
    values.reserve(size);
#ifdef MADV_HUGEPAGE
    constexpr std::size_t page_bytes = std::size_t{1} << 21;
    void* first = values.data();
    std::size_t bytes = size * sizeof(T);
    if (std::align(page_bytes, page_bytes, first, bytes) != nullptr) {
        madvise(first, bytes / page_bytes * page_bytes, MADV_HUGEPAGE);
    }
#endif
    values.resize(size);
    return values;
}

}  // namespace chromawalk
