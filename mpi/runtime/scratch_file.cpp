#include "chromawalk/mpi/runtime/scratch_file.hpp"

#include <algorithm>
#include <cerrno>
#include <cstring>
#include <filesystem>
#include <utility>

#include <unistd.h>

#include "chromawalk/core/error.hpp"
#include "chromawalk/io/system/temporary_files.hpp"

namespace chromawalk::mpi {
namespace {

Error scratch_error(const std::string& folder, int code) {
    return Error("{}: cannot use a scratch file: {} (make room, or choose another --scratch-dir)", folder,
                 io::describe_errno(code));
}

}  // namespace

void ScratchFile::check_folder(const std::string& folder) {
    std::error_code ignored;
    std::filesystem::create_directories(folder, ignored);
    if (access(folder.c_str(), W_OK | X_OK) != 0) throw scratch_error(folder, errno);
}

ScratchFile::ScratchFile(std::string folder)
    : folder_(std::move(folder)),
      file_(io::open_nameless_file(std::filesystem::path(folder_) / "chromawalk-scratch-XXXXXX")) {
    if (!file_.is_open()) throw scratch_error(folder_, errno);
}

std::uint64_t ScratchFile::append(std::span<const std::byte> page) {
    std::unique_lock lock(mutex_);
    while (filling_.bytes.size() == extent_bytes && error_ == 0) {
        if (writing_.extent) {
            written_.wait(lock);
        } else {
            write_filled(lock);
        }
    }
    if (error_ != 0) throw scratch_error(folder_, error_);
    if (!filling_.extent) {
        if (free_extents_.empty()) {
            free_extents_.push_back(live_pages_.size());
            live_pages_.push_back(0);
        }
        filling_.extent = free_extents_.back();
        filling_.bytes.reserve(extent_bytes);
        free_extents_.pop_back();
    }
    const std::uint64_t extent = *filling_.extent;
    ++live_pages_[extent];
    filling_.bytes.insert(filling_.bytes.end(), page.begin(), page.end());
    return extent * extent_bytes + filling_.bytes.size() - page.size();
}

void ScratchFile::write_filled(std::unique_lock<std::mutex>& lock) {
    std::swap(filling_, writing_);
    const std::uint64_t extent = writing_.extent.value_or(0);
    if (live_pages_[extent] == 0) {
        free_extents_.push_back(extent);
    } else {
        lock.unlock();
        const ssize_t written = pwrite(file_.get(), writing_.bytes.data(), extent_bytes,
                                       static_cast<off_t>(extent * extent_bytes));
        const int code = written < 0 ? errno : ENOSPC;
        lock.lock();
        if (written != extent_bytes) error_ = code;
    }
    writing_.extent.reset();
    writing_.bytes.clear();
    written_.notify_all();
}

void ScratchFile::read(std::uint64_t offset, std::span<std::byte> out) {
    std::unique_lock lock(mutex_);
    if (error_ != 0) throw scratch_error(folder_, error_);
    for (const Buffer* buffer : {&filling_, &writing_}) {
        if (buffer->extent != offset / extent_bytes) continue;
        std::memcpy(out.data(), &buffer->bytes[offset % extent_bytes], out.size());
        return;
    }
    lock.unlock();
    const ssize_t got = pread(file_.get(), out.data(), out.size(), static_cast<off_t>(offset));
    if (got != std::ssize(out)) throw scratch_error(folder_, got < 0 ? errno : EIO);
}

void ScratchFile::release(std::uint64_t offset) {
    const std::scoped_lock lock(mutex_);
    const std::uint64_t extent = offset / extent_bytes;
    if (--live_pages_[extent] == 0 && filling_.extent != extent) free_extents_.push_back(extent);
}

bool ScratchFile::empty() {
    const std::scoped_lock lock(mutex_);
    return std::ranges::all_of(live_pages_, [](std::uint32_t pages) { return pages == 0; });
}

}  // namespace chromawalk::mpi
