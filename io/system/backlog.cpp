#include "chromawalk/io/system/backlog.hpp"

#include <algorithm>
#include <cerrno>

#include "chromawalk/io/system/pending_file.hpp"
#include "chromawalk/io/system/readable.hpp"
#include "chromawalk/io/system/temporary_files.hpp"

namespace chromawalk::io {

void Backlog::open_file() {
    folder_ = temporary_folder();
    const std::string path = folder_ + "/chromawalk-pipe-XXXXXX";
    file_ = open_nameless_file(path);
    if (!file_.is_open()) throw write_error(path, errno);
}

void Backlog::push(std::string_view bytes) {
    if (bytes.empty()) return;
    if (!is_memory_full()) {
        memory_bytes_ += chunks_.emplace_back(bytes).size();
        return;
    }
    if (!file_.is_open()) open_file();
    for (ssize_t count = 0; !bytes.empty(); bytes.remove_prefix(count), file_end_ += count) {
        count = ::pwrite(file_.get(), bytes.data(), bytes.size(), static_cast<off_t>(file_end_));
        if (count < 0) throw write_error(folder_, errno);
    }
}

std::size_t Backlog::pop(std::span<char> out) {
    if (!chunks_.empty()) {
        const std::size_t count = chunks_.front().copy(out.data(), out.size());
        if (chunks_.front().erase(0, count).empty()) chunks_.pop_front();
        memory_bytes_ -= count;
        return count;
    }
    if (file_begin_ == file_end_) return 0;
    const ssize_t count =
        ::pread(file_.get(), out.data(), std::min<std::uint64_t>(out.size(), file_end_ - file_begin_),
                static_cast<off_t>(file_begin_));
    if (count <= 0) throw read_error(folder_, count < 0 ? errno : EIO);
    file_begin_ += count;
    if (file_begin_ == file_end_) file_begin_ = file_end_ = 0;
    return count;
}

}  // namespace chromawalk::io
