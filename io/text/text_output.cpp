#include "chromawalk/io/text/text_output.hpp"

#include <cerrno>
#include <filesystem>

#include <fcntl.h>
#include <poll.h>

#include "chromawalk/core/error.hpp"
#include "chromawalk/io/text/ascii.hpp"

namespace chromawalk::io {
namespace {

constexpr std::size_t buffer_bytes = std::size_t{256} << 10;

// An inherited descriptor may lead to a regular file, which the shell holds open: it must not be replaced.
bool is_stream(const std::string& path) {
    std::error_code ignored;
    return path == "/dev/stderr" || path.starts_with("/dev/fd/") || path.starts_with("/proc/self/fd/") ||
           std::filesystem::is_other(path, ignored);
}

}  // namespace

TextOutput::TextOutput(const std::string& path) : name_(path) {
    if (path.empty() || path == "-" || path == "/dev/stdout") {
        name_ = "standard output";
        file_ = Descriptor(::fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, 0));
    } else if (is_stream(path)) {
        file_ = Descriptor(::open(path.c_str(), O_WRONLY | O_APPEND | O_CLOEXEC));
    } else {
        file_ = Descriptor(::open(pending_.emplace(path).temporary_path().c_str(), O_WRONLY | O_CLOEXEC));
    }
    if (!file_.is_open()) fail(errno);
    if (lower_case(path).ends_with(".gz")) gzip_ = std::make_unique<GzipEncoder>();
}

void TextOutput::write(std::string_view text) {
    while (!text.empty()) {
        const std::string_view part = text.substr(0, buffer_bytes - buffer_.size());
        buffer_ += part;
        text.remove_prefix(part.size());
        if (buffer_.size() == buffer_bytes) flush(false);
    }
}

void TextOutput::commit() {
    flush(true);
    // NFS reports a full disk as late as this.
    if (::close(file_.release()) != 0 && errno != EINTR) fail(errno);
    if (pending_) pending_->commit();
}

void TextOutput::flush(bool is_last) {
    std::string_view bytes = gzip_ ? gzip_->encode(buffer_, is_last) : buffer_;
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
    buffer_.clear();
}

void TextOutput::fail(int code) const {
    if (code == EPIPE) throw Error(Status::ok, "");
    throw write_error(name_, code);
}

}  // namespace chromawalk::io
