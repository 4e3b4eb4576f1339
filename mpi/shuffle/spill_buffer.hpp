#pragma once

#include <algorithm>
#include <array>
#include <cstring>
#include <span>
#include <utility>
#include <vector>

#include "chromawalk/core/cache_line.hpp"
#include "chromawalk/mpi/runtime/page_pool.hpp"

namespace chromawalk::mpi {

/// A sequence of bytes of any length, kept in a PagePool. Many threads may read it, or one may change it.
class SpillBuffer {
public:
    explicit SpillBuffer(PagePool& pool) : pool_(pool) {}
    SpillBuffer(const SpillBuffer&) = delete;
    SpillBuffer& operator=(const SpillBuffer&) = delete;
    ~SpillBuffer() { clear(); }

    [[nodiscard]] std::uint64_t size() const { return size_; }

    void append(std::span<const std::byte> bytes) {
        while (!bytes.empty()) {
            if (open_page_ == nullptr) open_page_ = pool_.open();
            const std::size_t used = size_ % page_bytes;
            const std::size_t count = std::min(bytes.size(), page_bytes - used);
            std::memcpy(open_page_ + used, bytes.data(), count);
            if (used + count == page_bytes) pages_.push_back(pool_.store(open_page_));
            size_ += count;
            bytes = bytes.subspan(count);
        }
    }

    /// Starts to fetch the memory that the next `bytes` will go to.
    void prefetch(std::size_t bytes) const {
        const std::size_t end = open_page_ == nullptr ? 0 : std::min(size_ % page_bytes + bytes, page_bytes);
        for (std::size_t at = size_ % page_bytes; at < end; at += 64)
            prefetch_line<Intent::write, 2>(open_page_ + at);
    }

    void read(std::uint64_t offset, std::span<std::byte> out) const {
        while (!out.empty()) {
            const std::size_t index = offset / page_bytes;
            const std::size_t count = std::min(out.size(), page_bytes - offset % page_bytes);
            pool_.read(index < pages_.size() ? pages_[index] : open_page(), offset % page_bytes,
                       out.first(count));
            offset += count;
            out = out.subspan(count);
        }
    }

    /// Lets the last page spill too. Nothing may be appended afterwards.
    void seal() {
        if (open_page_ == nullptr) return;
        if (size_ % page_bytes != 0) pages_.push_back(pool_.store(open_page_));
        pool_.release(std::array{open_page()});
        open_page_ = nullptr;
    }

    /// Frees the whole pages before `offset`, which must not be read again.
    void release_before(std::uint64_t offset) {
        const std::size_t end = offset / page_bytes;
        pool_.release(std::span(pages_).subspan(released_, end - released_));
        released_ = end;
    }

    void clear() {
        if (open_page_ != nullptr) pages_.push_back(open_page());
        if (pages_.empty()) return;
        pool_.release(std::span(pages_).subspan(released_));
        pages_ = std::vector<PagePool::Page>();
        open_page_ = nullptr;
        size_ = released_ = 0;
    }

private:
    static constexpr std::size_t page_bytes = PagePool::page_bytes;

    [[nodiscard]] PagePool::Page open_page() const { return reinterpret_cast<PagePool::Page>(open_page_); }

    PagePool& pool_;
    std::vector<PagePool::Page> pages_;
    std::byte* open_page_ = nullptr;
    std::uint64_t size_ = 0;
    std::size_t released_ = 0;
};

}  // namespace chromawalk::mpi
