#include "chromawalk/io/system/log.hpp"

#include <algorithm>
#include <array>
#include <cstdio>

#include <unistd.h>

namespace chromawalk::io {
namespace {

/// A log that cannot be written is no reason to fail.
void print(const std::string& text) {
    static_cast<void>(std::fputs(text.c_str(), stderr));
}

}  // namespace

std::string show_bytes(std::uint64_t bytes) {
    constexpr std::array units{"B", "kB", "MB", "GB", "TB", "PB", "EB"};
    auto value = static_cast<double>(bytes);
    std::size_t unit = 0;
    for (; value >= 999.5; ++unit) value /= 1000;
    return fmt::format("{:.3g} {}", value, units.at(unit));
}

std::string show_count(std::uint64_t count) {
    return count < 1000 ? std::to_string(count)
                        : fmt::format("{},{:03}", show_count(count / 1000), count % 1000);
}

std::string show_count(std::uint64_t count, std::string_view noun) {
    return fmt::format("{} {}{}", show_count(count), noun, count == 1 ? "" : "s");
}

Log::Log(Level level) : level_(level), terminal_(isatty(STDERR_FILENO) != 0) {}

void Log::progress(std::string_view activity, std::uint64_t done, std::uint64_t total) {
    if (level_ != Level::all || seconds() - last_shown_ < (terminal_ ? 0.1 : 60.0)) return;
    last_shown_ = seconds();
    const std::uint64_t percent = total == 0 ? 0 : std::min(done, total) * 100 / total;
    const std::string amount = total == 0 ? show_count(done) : fmt::format("{}%", percent);
    if (!terminal_) {
        line(fmt::format("{}: {}", activity, amount));
        return;
    }
    const std::string bar = total == 0 ? "" : fmt::format("[{:<25}] ", std::string(percent / 4, '#'));
    print(fmt::format("\r{} {}{}\x1b[K", activity, bar, amount));
    bar_shown_ = true;
}

void Log::erase_bar() {
    if (std::exchange(bar_shown_, false)) print("\r\x1b[K");
}

void Log::add_warning(std::string text) {
    if (level_ != Level::kept) line("warning: " + text);
    warnings_.push_back(std::move(text));
}

void Log::line(std::string_view text) {
    erase_bar();
    print(fmt::format("{}\n", text));
}

}  // namespace chromawalk::io
