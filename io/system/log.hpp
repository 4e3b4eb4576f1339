#pragma once

#include <chrono>
#include <cstdint>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <fmt/format.h>

namespace chromawalk::io {

/// Such as "1.91 MB": decimal units.
[[nodiscard]] std::string show_bytes(std::uint64_t bytes);

/// Such as "1,911,710".
[[nodiscard]] std::string show_count(std::uint64_t count);

/// Such as "1 label" or "5,181 labels".
[[nodiscard]] std::string show_count(std::uint64_t count, std::string_view noun);

class Stopwatch {
public:
    [[nodiscard]] double seconds() const {
        return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
    }

private:
    std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
};

/// Messages for people, on standard error. One thread's.
class Log {
public:
    /// `kept` prints nothing, but keeps the warnings for the caller.
    enum class Level : std::uint8_t { silent, kept, warnings, all };

    explicit Log(Level level);
    Log(const Log&) = delete;
    Log& operator=(const Log&) = delete;
    ~Log() { erase_bar(); }

    template <class... Args>
    void info(fmt::format_string<Args...> format, Args&&... args) {
        if (level_ == Level::all) line(fmt::format(format, std::forward<Args>(args)...));
    }

    template <class... Args>
    void warn(fmt::format_string<Args...> format, Args&&... args) {
        if (level_ != Level::silent) add_warning(fmt::format(format, std::forward<Args>(args)...));
    }

    /// Those shown so far, for a report to repeat.
    [[nodiscard]] const std::vector<std::string>& warnings() const { return warnings_; }

    [[nodiscard]] std::vector<std::string> take_warnings() { return std::exchange(warnings_, {}); }

    /// A bar on a terminal; elsewhere a line a minute. A `total` of 0 is unknown: then `done` is shown as a
    /// count.
    void progress(std::string_view activity, std::uint64_t done, std::uint64_t total);

    /// Takes the bar off the terminal, for output that goes there too.
    void erase_bar();

    [[nodiscard]] double seconds() const { return clock_.seconds(); }

private:
    void add_warning(std::string text);
    void line(std::string_view text);

    Level level_;
    bool terminal_;
    bool bar_shown_ = false;
    Stopwatch clock_;
    double last_shown_ = 0;
    std::vector<std::string> warnings_;
};

}  // namespace chromawalk::io
