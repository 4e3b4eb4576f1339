#pragma once

#include <algorithm>
#include <charconv>
#include <cstdint>
#include <cstring>
#include <functional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace chromawalk::io {

/// Text that is passed on whenever the buffer is full, for writers of billions of short pieces. They ask for
/// room(), write into it, and tell how far they got.
class TextBuffer {
public:
    /// The bytes past a piece that copy() may read, and past the room that it may write.
    static constexpr std::size_t padding = 32;

    using Sink = std::function<void(std::string_view text)>;

    explicit TextBuffer(Sink sink) : sink_(std::move(sink)) {}

    [[nodiscard]] char* room(std::size_t bytes) {
        if (used_ + bytes + padding > bytes_.size()) [[unlikely]]
            make_room(bytes);
        return bytes_.data() + used_;
    }

    void advance_to(const char* end) { used_ = end - bytes_.data(); }

    /// In whole vectors, which is several times as quick as memcpy for a few bytes. Returns the end.
    [[nodiscard]] static char* copy(std::string_view padded, char* to) {
        std::size_t at = 0;
        do {
            std::memcpy(to + at, padded.data() + at, padding);
        } while ((at += padding) < padded.size());
        return to + padded.size();
    }

    void append(std::string_view text) { advance_to(std::ranges::copy(text, room(text.size())).out); }

    void append_number(std::uint64_t number) {
        constexpr std::size_t most_digits = 20;
        char* first = room(most_digits);
        advance_to(std::to_chars(first, first + most_digits, number).ptr);
    }

    /// Each after a tab.
    void append_columns(std::span<const std::uint64_t> numbers) {
        for (const std::uint64_t number : numbers) {
            append("\t");
            append_number(number);
        }
    }

    void flush() {
        if (used_ > 0) sink_({bytes_.data(), std::exchange(used_, 0)});
    }

private:
    [[gnu::noinline]] void make_room(std::size_t bytes) {
        constexpr std::size_t usual_bytes = std::size_t{256} << 10;  // stays in a core's cache
        flush();
        bytes_.resize(std::max({bytes_.size(), usual_bytes, bytes + padding}));
    }

    Sink sink_;
    std::vector<char> bytes_;
    std::size_t used_ = 0;
};

/// Strings that stand one after the other, padded for TextBuffer::copy().
class PaddedStrings {
public:
    void add(std::string_view text) {
        text_.insert(ends_.back(), text);
        ends_.push_back(ends_.back() + text.size());
    }

    [[nodiscard]] std::size_t size() const { return ends_.size() - 1; }
    [[nodiscard]] std::string_view operator[](std::size_t index) const { return joined(index, index + 1); }

    /// Those from `begin` up to `end`.
    [[nodiscard]] std::string_view joined(std::size_t begin, std::size_t end) const {
        return {text_.data() + ends_[begin], ends_[end] - ends_[begin]};
    }

private:
    std::string text_ = std::string(TextBuffer::padding, '\0');
    std::vector<std::size_t> ends_{0};
};

}  // namespace chromawalk::io
