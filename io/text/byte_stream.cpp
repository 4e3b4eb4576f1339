#include "chromawalk/io/text/byte_stream.hpp"

#include <cerrno>
#include <cstring>

#include <fcntl.h>
#include <poll.h>

#include "chromawalk/io/system/descriptor.hpp"
#include "chromawalk/io/system/readable.hpp"

namespace chromawalk::io {
namespace {

// Stays in the L2 cache, and below the size at which malloc maps fresh pages for every file.
constexpr std::size_t initial_capacity = std::size_t{64} << 10;
constexpr std::size_t smallest_read = 4096;

std::string name_of(const std::string& path) {
    return path == "-" ? "standard input" : path;
}

class FileSource final : public ByteSource {
public:
    explicit FileSource(const std::string& path)
        : name_(name_of(path)),
          file_(path == "-" ? ::fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0)
                            : ::open(path.c_str(), O_RDONLY | O_CLOEXEC)) {
        if (!file_.is_open()) throw read_error(name_, errno);
    }

    std::size_t read(std::span<char> out) override {
        for (;;) {
            const ssize_t count = ::read(file_.get(), out.data(), out.size());
            if (count >= 0) return count;
            if (errno == EAGAIN) {  // A parent may hand down a non-blocking pipe.
                pollfd readable{file_.get(), POLLIN, 0};
                ::poll(&readable, 1, -1);
            } else if (errno != EINTR) {
                throw read_error(name_, errno);
            }
        }
    }

private:
    std::string name_;
    Descriptor file_;
};

auto allocate(std::size_t size) {
    return std::make_unique_for_overwrite<char[]>(size);
}

}  // namespace

ByteStream::ByteStream(const std::string& path)
    : ByteStream(name_of(path), std::make_unique<FileSource>(path)) {}

ByteStream::ByteStream(std::string name, std::unique_ptr<ByteSource> source)
    : name_(std::move(name)),
      source_(std::move(source)),
      capacity_(initial_capacity),
      buffer_(allocate(capacity_)) {}

void ByteStream::fill(std::size_t at_least) {
    if (!source_) return;
    end_ -= begin_;
    if (at_least + smallest_read > capacity_) {
        capacity_ = 2 * at_least;
        auto larger = allocate(capacity_);
        std::memcpy(larger.get(), buffer_.get() + begin_, end_);
        buffer_ = std::move(larger);
    } else if (begin_ > 0) {
        std::memmove(buffer_.get(), buffer_.get() + begin_, end_);
    }
    begin_ = 0;
    while (source_ && end_ < at_least) {
        const std::size_t count = source_->read({buffer_.get() + end_, capacity_ - end_});
        if (count == 0) source_.reset();
        end_ += count;
    }
}

}  // namespace chromawalk::io
