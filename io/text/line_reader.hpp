#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "chromawalk/core/error.hpp"
#include "chromawalk/io/text/byte_stream.hpp"

namespace chromawalk::io {

/// The lines of a text in any compression and Unicode encoding that we know, as UTF-8.
/// A line ends with LF, CR LF, CR CR LF, a lone CR or the input. Endings, byte-order marks and Ctrl-Z
/// marks are left out. Returned text is valid until the next read, even if the reader is moved.
class LineReader {
public:
    struct Piece {
        std::string_view text;
        bool ends_line;
    };

    /// "-" is standard input.
    explicit LineReader(const std::string& path) : LineReader(ByteStream(path)) {}
    explicit LineReader(ByteStream bytes);

    /// Whether a line that starts so is a record that may be as long as a chromosome.
    using IsRecord = bool (*)(std::string_view start);

    /// The next line, or the rest of one begun in pieces. The buffer grows to hold it, up to max_line_bytes,
    /// or max_record_bytes for a record; a longer line is an error.
    [[nodiscard]] std::optional<std::string_view> next_line(IsRecord is_record = nullptr);

    /// At most `limit` > 0 further bytes of one line. Every line has a last piece, which may be empty.
    [[nodiscard]] std::optional<Piece> next_piece(std::size_t limit);

    /// What is buffered after a line that has ended with LF, as it is written; else nothing.
    [[nodiscard]] std::string_view peek_lines() { return in_line_ || after_cr_ ? "" : text_.peek(0); }

    /// Drops the first `count` of those lines, which take `bytes` with their endings.
    void skip_lines(std::uint64_t count, std::size_t bytes) {
        line_ += count;
        consume(bytes);
    }

    /// The number, from 1, of the line last read from.
    [[nodiscard]] std::uint64_t line() const { return line_; }
    [[nodiscard]] const std::string& name() const { return text_.name(); }

    /// Throws "path:line: problem". A problem reads "cause (remedy)".
    [[noreturn]] void fail(std::string_view problem) const { fail_at(line_, problem); }
    [[noreturn]] void fail_at(std::uint64_t line, std::string_view problem) const {
        throw Error("{}:{}: {}", name(), line, problem);
    }

    /// Runs code that knows no files, and gives the place to an Error that it throws.
    template <class Run>
    decltype(auto) with_context_at(std::uint64_t line, Run run) const {
        try {
            return run();
        } catch (const Error& error) {
            fail_at(line, error.what());
        }
    }
    template <class Run>
    decltype(auto) with_context(Run run) const {
        return with_context_at(line_, run);
    }

private:
    Piece peek_piece(std::size_t limit);
    std::string_view take(Piece piece);
    bool begin_line();
    std::size_t find_ending(std::string_view buffered);
    void consume(std::size_t count);

    ByteStream text_;
    std::uint64_t line_ = 0;
    bool in_line_ = false;
    bool after_cr_ = false;
    // How many buffered bytes are known to be free of each ending, so that no byte is searched twice.
    std::size_t before_lf_ = 0;
    std::size_t before_cr_ = 0;
};

}  // namespace chromawalk::io
