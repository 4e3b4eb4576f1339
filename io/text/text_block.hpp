#pragma once

#include <cstdint>
#include <cstring>
#include <span>
#include <string>

#include "chromawalk/io/text/line_reader.hpp"

// A large text is cut into blocks of lines, which any thread of any rank can parse.
namespace chromawalk::io {

struct TextBlock {
    std::string text;  ///< Whole lines, each ended by '\n'.
    std::uint64_t first_line = 1;

    template <class Archive>
    void serialize(Archive& archive, unsigned /*version*/) {
        archive& text& first_line;
    }
};

/// About `bytes` of lines; the file's first block goes on until one of them is no comment. Empty at the end.
[[nodiscard]] TextBlock read_block(LineReader& lines, std::size_t bytes, LineReader::IsRecord is_record);

/// Makes the text UTF-8, or throws for the line of the file called `name` that cannot be.
void recode(TextBlock& block, const std::string& name);

/// Calls `take(line, its number)`, and gives the place to an Error that it throws.
template <class Take>
void for_each_line(TextBlock& block, const std::string& name, Take take) {
    std::uint64_t line = block.first_line;
    try {
        for (char *at = block.text.data(), *last = at + block.text.size(); at < last; ++line) {
            auto* end = static_cast<char*>(std::memchr(at, '\n', last - at));
            take(std::span(at, end), line);
            at = end + 1;
        }
    } catch (const Error& error) {
        throw Error("{}:{}: {}", name, line, error.what());
    }
}

}  // namespace chromawalk::io
