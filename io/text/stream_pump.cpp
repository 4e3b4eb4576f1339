#include "chromawalk/io/text/stream_pump.hpp"

#include <array>
#include <cerrno>
#include <exception>
#include <mutex>
#include <thread>

#include <sys/socket.h>

#include "chromawalk/io/system/readable.hpp"

namespace chromawalk::io {
namespace {

void send_all(ByteStream& bytes, const Descriptor& socket) {
    for (std::string_view part; !(part = bytes.peek()).empty();) {
        const ssize_t count = ::send(socket.get(), part.data(), part.size(), MSG_NOSIGNAL);
        if (count >= 0) {
            bytes.consume(count);
        } else if (errno != EINTR) {
            throw read_error(bytes.name(), errno);
        }
    }
}

}  // namespace

struct StreamPump::Failure {
    std::mutex mutex;
    std::exception_ptr thrown;
};

StreamPump::StreamPump(ByteStream bytes) : failure_(std::make_shared<Failure>()) {
    // Not a pipe, whose writer gets a signal when the reader leaves.
    std::array<int, 2> ends{};
    if (::socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()) != 0)
        throw read_error(bytes.name(), errno);
    outlet_ = Descriptor(ends[0]);
    std::thread([input = std::move(bytes), inlet = Descriptor(ends[1]), failure = failure_]() mutable {
        try {
            send_all(input, inlet);
        } catch (...) {
            const std::scoped_lock lock(failure->mutex);
            failure->thrown = std::current_exception();
        }
    }).detach();
}

void StreamPump::rethrow() const {
    const std::scoped_lock lock(failure_->mutex);
    if (failure_->thrown) std::rethrow_exception(failure_->thrown);
}

}  // namespace chromawalk::io
