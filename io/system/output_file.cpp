#include "chromawalk/io/system/output_file.hpp"

#include <cerrno>
#include <filesystem>

#include <fcntl.h>
#include <poll.h>

#include "chromawalk/io/system/readable.hpp"

namespace chromawalk::io {
namespace {

// An inherited descriptor may lead to a regular file, which the shell holds open: it must not be replaced.
bool is_stream(const std::string& path) {
    std::error_code ignored;
    return path == "/dev/stderr" || names_descriptor(path) || std::filesystem::is_other(path, ignored);
}

}  // namespace

OutputFile::OutputFile(const std::string& path) : name_(path) {
    if (path.empty() || path == "-" || path == "/dev/stdout") {
        name_ = "standard output";
        file_ = Descriptor(::fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, 0));
    } else if (is_stream(path)) {
        file_ = Descriptor(::open(path.c_str(), O_WRONLY | O_APPEND | O_CLOEXEC));
    } else {
        file_ = Descriptor(::open(pending_.emplace(path).temporary_path().c_str(), O_WRONLY | O_CLOEXEC));
    }
    if (!file_.is_open()) fail(errno);
}

std::optional<OutputFile> OutputFile::join(const std::string& path, const std::string& temporary) {
    Descriptor file(::open(temporary.c_str(), O_WRONLY | O_CLOEXEC));
    if (!file.is_open()) return std::nullopt;
    return OutputFile(path, std::move(file));
}

void OutputFile::write(std::string_view bytes) {
    while (!bytes.empty()) {
        const ssize_t count = ::write(file_.get(), bytes.data(), bytes.size());
        if (count >= 0) {
            bytes.remove_prefix(count);
        } else if (errno == EAGAIN) {  // A parent may hand down a non-blocking pipe.
            pollfd writable{file_.get(), POLLOUT, 0};
            ::poll(&writable, 1, -1);
        } else if (errno != EINTR) {
            fail(errno);
        }
    }
}

void OutputFile::seek(std::uint64_t offset) {
    if (::lseek(file_.get(), static_cast<off_t>(offset), SEEK_SET) < 0) fail(errno);
}

void OutputFile::commit() {
    // The owner's sync does not reach what another node has written.
    if (joined_ && ::fdatasync(file_.get()) != 0 && errno != EINVAL) fail(errno);
    // NFS reports a full disk as late as this.
    if (::close(file_.release()) != 0 && errno != EINTR) fail(errno);
    if (pending_) pending_->commit();
}

void OutputFile::fail(int code) const {
    if (code == EPIPE) throw Error(Status::ok, "");
    throw write_error(name_, code);
}

}  // namespace chromawalk::io
