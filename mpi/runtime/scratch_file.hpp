#pragma once

#include <condition_variable>
#include <cstddef>
#include <cstdint>
#include <mutex>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "chromawalk/io/system/descriptor.hpp"

namespace chromawalk::mpi {

/// A nameless file of pages, which reach it in extents of megabytes: one is filled in memory while the one
/// before is written. An extent is used again when all its pages are released. Thread-safe.
class ScratchFile {
public:
    static constexpr std::size_t extent_bytes = 1U << 21;

    /// The most that it holds in memory.
    static constexpr std::size_t buffer_bytes = 2 * extent_bytes;

    /// Throws unless a file could be made in `folder`, which is created if need be.
    static void check_folder(const std::string& folder);

    explicit ScratchFile(std::string folder);

    /// Returns the page's offset. All pages have one size, which divides extent_bytes.
    [[nodiscard]] std::uint64_t append(std::span<const std::byte> page);

    /// From within one page.
    void read(std::uint64_t offset, std::span<std::byte> out);

    void release(std::uint64_t offset);

    [[nodiscard]] bool empty();

private:
    struct Buffer {
        std::optional<std::uint64_t> extent;
        std::vector<std::byte> bytes;
    };

    /// Unlocks while it writes.
    void write_filled(std::unique_lock<std::mutex>& lock);

    std::string folder_;
    io::Descriptor file_;
    std::mutex mutex_;
    std::condition_variable written_;
    Buffer filling_;
    Buffer writing_;
    int error_ = 0;                          // of a write; its pages are lost
    std::vector<std::uint32_t> live_pages_;  // by extent
    std::vector<std::uint64_t> free_extents_;
};

}  // namespace chromawalk::mpi
