#include "chromawalk/mpi/runtime/page_pool.hpp"

#include <bit>
#include <cstring>
#include <new>
#include <utility>

#include <sys/mman.h>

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

}  // namespace

void PagePool::spill_to(const std::string& folder) {
    ScratchFile::check_folder(folder);
    folder_ = folder;
}

std::byte* PagePool::open() {
    const std::scoped_lock lock(mutex_);
    return take_from_memory();
}

PagePool::Page PagePool::store(std::byte*& page) {
    std::unique_lock lock(mutex_);
    if (pages_in_memory_ + open_pages() + ScratchFile::buffer_bytes / page_bytes < limit_pages_)
        return std::bit_cast<Page>(std::exchange(page, take_from_memory()));

    if (!file_) file_ = std::make_unique<ScratchFile>(folder_.empty() ? io::temporary_folder() : folder_);
    ++spilled_pages_;
    lock.unlock();
    return file_->append({page, page_bytes}) | on_disk;
}

void PagePool::read(Page page, std::size_t offset, std::span<std::byte> out) const {
    if ((page & on_disk) == 0) {
        std::memcpy(out.data(), std::bit_cast<const std::byte*>(page) + offset, out.size());
        return;
    }
    file_->read(page - on_disk + offset, out);
}

void PagePool::release(std::span<const Page> pages) {
    const std::scoped_lock lock(mutex_);
    for (const Page page : pages) {
        if ((page & on_disk) != 0) {
            file_->release(page - on_disk);
        } else {
            free_pages_.push_back(std::bit_cast<std::byte*>(page));
            --pages_in_memory_;
        }
    }
}

void PagePool::trim() {
    const std::scoped_lock lock(mutex_);
    if (pages_in_memory_ > 0 || (file_ && !file_->empty())) return;
    unmap();
    file_.reset();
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

void PagePool::unmap() {
    for (std::byte* slab : slabs_) munmap(slab, slab_bytes);
    slabs_.clear();
    free_pages_.clear();
}

}  // namespace chromawalk::mpi
