#include "chromawalk/mpi/runtime/page_pool.hpp"

#include <bit>
#include <cerrno>
#include <cstdlib>
#include <cstring>
#include <filesystem>
#include <new>

#include <fcntl.h>
#include <sys/mman.h>
#include <unistd.h>

#include "chromawalk/core/error.hpp"
#include "chromawalk/io/system/temporary_files.hpp"

namespace chromawalk::mpi {
namespace {

/// A huge page: touching it first costs one fault instead of 512.
constexpr std::size_t slab_bytes = 1U << 21;

constexpr PagePool::Page on_disk = 1;

std::byte* map_slab() {
    void* mapped = mmap(nullptr, 2 * slab_bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (mapped == MAP_FAILED) throw std::bad_alloc();
    const std::size_t lead = -std::bit_cast<std::uintptr_t>(mapped) % slab_bytes;
    std::byte* slab = static_cast<std::byte*>(mapped) + lead;
    if (lead > 0) munmap(mapped, lead);
    munmap(slab + slab_bytes, slab_bytes - lead);
    madvise(slab, slab_bytes, MADV_HUGEPAGE);
    return slab;
}

Error scratch_error(const std::string& folder, int code) {
    return Error("{}: cannot use a scratch file: {} (make room, or choose another --scratch-dir)", folder,
                 io::describe_errno(code));
}

}  // namespace

void PagePool::spill_to(const std::string& folder) {
    std::error_code ignored;
    std::filesystem::create_directories(folder, ignored);
    if (access(folder.c_str(), W_OK | X_OK) != 0) throw scratch_error(folder, errno);
    folder_ = folder;
}

std::byte* PagePool::open() {
    const std::scoped_lock lock(mutex_);
    return take_from_memory();
}

PagePool::Page PagePool::store(std::byte*& page) {
    std::unique_lock lock(mutex_);
    if (pages_in_memory_ + open_pages() < limit_pages_)
        return std::bit_cast<Page>(std::exchange(page, take_from_memory()));

    const std::uint64_t offset = take_from_file();
    lock.unlock();
    const ssize_t written = pwrite(file_.get(), page, page_bytes, static_cast<off_t>(offset));
    if (written != page_bytes) throw scratch_error(folder_, written < 0 ? errno : ENOSPC);
    return offset | on_disk;
}

void PagePool::read(Page page, std::size_t offset, std::span<std::byte> out) const {
    if ((page & on_disk) == 0) {
        std::memcpy(out.data(), std::bit_cast<const std::byte*>(page) + offset, out.size());
        return;
    }
    const ssize_t got =
        pread(file_.get(), out.data(), out.size(), static_cast<off_t>(page - on_disk + offset));
    if (got != std::ssize(out)) throw scratch_error(folder_, got < 0 ? errno : EIO);
}

void PagePool::release(std::span<const Page> pages) {
    const std::scoped_lock lock(mutex_);
    for (const Page page : pages) {
        if ((page & on_disk) != 0) {
            free_offsets_.push_back(page - on_disk);
        } else {
            free_pages_.push_back(std::bit_cast<std::byte*>(page));
            --pages_in_memory_;
        }
    }
}

void PagePool::trim() {
    const std::scoped_lock lock(mutex_);
    if (pages_in_memory_ > 0 || free_offsets_.size() < file_pages_) return;
    unmap();
    file_ = io::Descriptor();
    free_offsets_ = {};
    file_pages_ = 0;
}

std::byte* PagePool::take_from_memory() {
    if (free_pages_.empty()) {
        std::byte* slab = slabs_.emplace_back(map_slab());
        for (std::size_t end = slab_bytes; end > 0; end -= page_bytes)
            free_pages_.push_back(slab + end - page_bytes);
    }
    std::byte* page = free_pages_.back();
    free_pages_.pop_back();
    ++pages_in_memory_;
    return page;
}

std::uint64_t PagePool::take_from_file() {
    if (!file_.is_open()) {
        if (folder_.empty()) folder_ = io::temporary_folder();
        file_ = io::open_nameless_file(std::filesystem::path(folder_) / "chromawalk-scratch-XXXXXX");
        if (!file_.is_open()) throw scratch_error(folder_, errno);
    }
    ++spilled_pages_;
    if (free_offsets_.empty()) return page_bytes * file_pages_++;
    const std::uint64_t offset = free_offsets_.back();
    free_offsets_.pop_back();
    return offset;
}

void PagePool::unmap() {
    for (std::byte* slab : slabs_) munmap(slab, slab_bytes);
    slabs_.clear();
    free_pages_.clear();
}

}  // namespace chromawalk::mpi
