#pragma once

#include <cstddef>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <utility>

namespace chromawalk::io {

/// One step on the way from a file to its text: the file itself, a decompressor or a decoder.
class ByteSource {
public:
    ByteSource() = default;
    ByteSource(const ByteSource&) = delete;
    ByteSource& operator=(const ByteSource&) = delete;
    virtual ~ByteSource() = default;

    /// Fills the front of `out`, which has room for 4 bytes or more. Returns 0 only at the end.
    virtual std::size_t read(std::span<char> out) = 0;
};

/// A source with lookahead, so that formats are told from content without seeking.
class ByteStream {
public:
    /// Opens a file, pipe or device; "-" is standard input.
    explicit ByteStream(const std::string& path);
    ByteStream(std::string name, std::unique_ptr<ByteSource> source);

    /// What messages call this input.
    [[nodiscard]] const std::string& name() const { return name_; }

    /// All buffered bytes: `at_least` of them, unless the input ends first. Valid until a peek needs more.
    [[nodiscard]] std::string_view peek(std::size_t at_least = 1) {
        if (end_ - begin_ < at_least) fill(at_least);
        return {buffer_.get() + begin_, end_ - begin_};
    }

    /// Drops `count` bytes that peek() has shown.
    void consume(std::size_t count) { begin_ += count; }

private:
    void fill(std::size_t at_least);

    std::string name_;
    std::unique_ptr<ByteSource> source_;  // Null once exhausted.
    std::size_t capacity_;
    std::unique_ptr<char[]> buffer_;  // A vector would zero it.
    std::size_t begin_ = 0;
    std::size_t end_ = 0;
};

/// The stream of what a `Filter`, constructed from `input` and `arguments`, makes of it.
template <class Filter, class... Arguments>
ByteStream filtered(ByteStream input, Arguments... arguments) {
    std::string name = input.name();
    return {std::move(name), std::make_unique<Filter>(std::move(input), arguments...)};
}

}  // namespace chromawalk::io
