#pragma once

#include <cstddef>
#include <cstdint>
#include <deque>
#include <span>
#include <string>
#include <string_view>

#include "chromawalk/io/system/descriptor.hpp"

namespace chromawalk::io {

/// A queue of bytes: the first few megabytes in memory, and the rest in a nameless file in $TMPDIR.
class Backlog {
public:
    /// Whether further bytes would go to the file.
    [[nodiscard]] bool is_memory_full() const {
        return memory_bytes_ >= most_memory_bytes || file_begin_ < file_end_;
    }

    void push(std::string_view bytes);

    /// Moves the oldest bytes to the front of `out`. Returns 0 if there are none.
    std::size_t pop(std::span<char> out);

private:
    static constexpr std::size_t most_memory_bytes = std::size_t{4} << 20;

    void open_file();

    std::deque<std::string> chunks_;  // older than all that is in the file
    std::size_t memory_bytes_ = 0;
    std::string folder_;
    Descriptor file_;
    std::uint64_t file_begin_ = 0;
    std::uint64_t file_end_ = 0;
};

}  // namespace chromawalk::io
