#pragma once

#include <stdexcept>
#include <string>
#include <utility>

#include <fmt/format.h>

namespace chromawalk {

/// The program's exit statuses.
enum class Status { ok = 0, failed = 1, bad_usage = 2, stopped = 75 };

/// A failure whose message is meant for the user: it names the file, the line and the remedy.
class Error : public std::runtime_error {
public:
    Error(Status status, const std::string& message) : std::runtime_error(message), status_(status) {}

    template <class... Args>
    explicit Error(fmt::format_string<Args...> format, Args&&... args)
        : Error(Status::failed, fmt::format(format, std::forward<Args>(args)...)) {}

    [[nodiscard]] Status status() const { return status_; }

private:
    Status status_;
};

/// Stored data contradicts itself. Whoever knows the file adds its name.
class Inconsistent : public Error {
public:
    using Error::Error;
};

}  // namespace chromawalk
