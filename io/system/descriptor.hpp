#pragma once

#include <string>
#include <system_error>
#include <utility>

#include <unistd.h>

namespace chromawalk::io {

/// Owns a POSIX file descriptor; a negative number is none.
class Descriptor {
public:
    explicit Descriptor(int number = -1) : number_(number) {}
    Descriptor(Descriptor&& other) noexcept : number_(other.release()) {}
    Descriptor& operator=(Descriptor&& other) noexcept {
        std::swap(number_, other.number_);
        return *this;
    }
    ~Descriptor() {
        if (is_open()) ::close(number_);
    }

    [[nodiscard]] bool is_open() const { return number_ >= 0; }
    [[nodiscard]] int get() const { return number_; }
    [[nodiscard]] int release() { return std::exchange(number_, -1); }

private:
    int number_;
};

/// The system's words for an errno value. Unlike strerror, safe in threads.
inline std::string describe_errno(int code) {
    return std::generic_category().message(code);
}

}  // namespace chromawalk::io
