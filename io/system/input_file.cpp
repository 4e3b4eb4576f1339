#include "chromawalk/io/system/input_file.hpp"

#include <array>
#include <cerrno>

#include <fcntl.h>
#include <poll.h>
#include <sys/stat.h>

#include "chromawalk/io/system/readable.hpp"
#include "chromawalk/io/system/stop_signal.hpp"

namespace chromawalk::io {

InputFile::InputFile(const std::string& path)
    : name_(path == "-" ? "standard input" : path),
      file_(path == "-" ? ::fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0)
                        : ::open(path.c_str(), O_RDONLY | O_NONBLOCK | O_CLOEXEC)) {
    struct stat status {};
    if (!file_.is_open() || ::fstat(file_.get(), &status) != 0) throw read_error(name_, errno);
    is_regular_ = S_ISREG(status.st_mode);
}

std::size_t InputFile::read(std::span<char> out) {
    constexpr std::chrono::milliseconds between_looks_for_a_signal{100};
    for (;;) {
        // A FIFO whose writer has yet to come would read as ended. Linux's poll tells the two apart.
        if (!is_regular_ && wait(between_looks_for_a_signal) == nullptr) continue;
        const ssize_t count = ::read(file_.get(), out.data(), out.size());
        if (count >= 0) return count;
        if (errno != EAGAIN && errno != EINTR) throw read_error(name_, errno);
    }
}

InputFile* InputFile::wait(std::chrono::milliseconds patience, InputFile* other) {
    std::array files{pollfd{file_.get(), POLLIN, 0},
                     pollfd{other != nullptr ? other->file_.get() : -1, POLLIN, 0}};
    const int ready = ::poll(files.data(), files.size(), static_cast<int>(patience.count()));
    if (ready < 0 && errno != EINTR) throw read_error(name_, errno);
    throw_if_stopped();
    if (ready <= 0) return nullptr;
    return files.front().revents != 0 ? this : other;
}

}  // namespace chromawalk::io
