#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <mutex>
#include <span>
#include <string>
#include <vector>

#include "chromawalk/mpi/runtime/scratch_file.hpp"

namespace chromawalk::mpi {

/// A rank's pages for records that wait: in memory up to a limit, and past it in a scratch file.
/// All pages have one size, so freed ones are reused at once and the accounting is exact. Thread-safe.
class PagePool {
public:
    static constexpr std::size_t page_bytes = 1U << 14;

    /// An address in memory or, with the lowest bit set, an offset in the scratch file.
    using Page = std::uintptr_t;

    explicit PagePool(std::uint64_t limit_bytes) : limit_pages_(limit_bytes / page_bytes) {}
    PagePool(const PagePool&) = delete;
    PagePool& operator=(const PagePool&) = delete;
    ~PagePool() { unmap(); }

    /// While no thread uses it. Pages that are in memory stay there.
    void set_limit(std::uint64_t bytes) { limit_pages_ = bytes / page_bytes; }

    /// Where the scratch file is made, once it is needed. Throws now if it could not be.
    void spill_to(const std::string& folder);
    [[nodiscard]] const std::string& folder() const { return folder_; }

    /// Pages that are being filled cannot spill, and should stay below this number.
    [[nodiscard]] std::uint64_t open_pages() const { return limit_pages_ / 3; }

    [[nodiscard]] std::byte* open();

    /// Keeps the content of a filled page, and replaces `page` by an empty one.
    [[nodiscard]] Page store(std::byte*& page);

    void read(Page page, std::size_t offset, std::span<std::byte> out) const;
    void release(std::span<const Page> pages);

    /// Returns the memory and the disk space to the system if no page is in use.
    void trim();

    [[nodiscard]] std::uint64_t bytes_spilled() const { return spilled_pages_ * page_bytes; }

private:
    [[nodiscard]] std::byte* take_from_memory();
    void unmap();

    std::uint64_t limit_pages_;
    std::string folder_;  // empty: the system's temporary folder
    std::mutex mutex_;
    std::vector<std::byte*> slabs_;
    std::vector<std::byte*> free_pages_;
    std::uint64_t pages_in_memory_ = 0;
    std::unique_ptr<ScratchFile> file_;  // made at the first spill
    std::uint64_t spilled_pages_ = 0;
};

}  // namespace chromawalk::mpi
