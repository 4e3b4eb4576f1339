#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>

#include "chromawalk/core/range.hpp"
#include "chromawalk/io/system/descriptor.hpp"
#include "chromawalk/io/text/byte_stream.hpp"

namespace chromawalk::io {

/// A file that can be read from any byte on: as it stands, or as the blocks of bgzip.
struct SeekableFile {
    /// For a regular file of `bytes`. Throws if it cannot be read.
    [[nodiscard]] static SeekableFile inspect(const std::string& path, std::uint64_t bytes);

    /// About the bytes of text for each of the file.
    [[nodiscard]] std::uint64_t expansion() const { return is_bgzf ? 4 : 1; }

    std::uint64_t bytes = 0;
    bool is_bgzf = false;
};

/// The text of a slice of a file, and as much of what follows as is asked for. Throws an Error where that
/// cannot be had.
class SliceText {
public:
    static constexpr std::size_t nowhere = std::string::npos;

    /// About the most bytes of text that the slice may have, and that may be asked for beyond it.
    struct Limits {
        std::size_t own;
        std::size_t beyond;
    };

    SliceText(std::string path, SeekableFile file, Range slice, Limits limits);

    /// The bytes of text that come from the slice; of BGZF, from the blocks that start in it.
    [[nodiscard]] std::size_t own() const { return own_; }
    [[nodiscard]] std::string_view text() const { return text_; }

    // These two read on as far as they need.
    [[nodiscard]] bool has(std::size_t at, char mark);
    [[nodiscard]] std::size_t find_line_end(Range range);

private:
    bool extend();
    void read_until(std::uint64_t end);
    [[nodiscard]] std::string read_at(std::uint64_t offset, std::size_t most) const;
    void append_at(std::uint64_t offset, std::size_t size, std::string& out) const;

    std::string path_;
    SeekableFile file_;
    Descriptor descriptor_;
    std::uint64_t next_;  // in the file
    std::string text_;
    std::size_t own_ = 0;
    std::size_t most_;
};

/// A stream of `first` and then `second`, which must outlive it.
[[nodiscard]] ByteStream stream_of_text(const std::string& name, std::string_view first,
                                        std::string_view second = "");

}  // namespace chromawalk::io
