#include "chromawalk/io/text/text_block.hpp"

#include "chromawalk/io/text/encoding.hpp"
#include "chromawalk/io/text/limits.hpp"
#include "chromawalk/io/text/spaces.hpp"

namespace chromawalk::io {

TextBlock read_block(LineReader& lines, std::size_t bytes, LineReader::IsRecord is_record) {
    TextBlock block{{}, lines.line() + 1};
    for (bool has_data = block.first_line > 1; block.text.size() < bytes || !has_data;) {
        if (!has_data && block.text.size() > max_line_bytes) {
            lines.fail(
                fmt::format("the first {} MiB hold only comments and blank lines (is it the right file?)",
                            max_line_bytes >> 20));
        }
        const std::optional<std::string_view> line = lines.next_line(is_record);
        if (!line) break;
        const std::size_t needed = block.text.size() + line->size() + 1;
        if (needed > block.text.capacity()) block.text.reserve(std::max(needed, bytes + bytes / 16));
        block.text.append(*line).push_back('\n');
        has_data = has_data || !(is_blank_or_comment(*line) || line->starts_with('%'));
    }
    return block;
}

void recode(TextBlock& block, const std::string& name) {
    if (is_plain_ascii(block.text)) return;
    std::string recoded;
    for_each_line(block, name, [&](std::span<char> line, std::uint64_t) {
        recoded.append(as_utf8({line.data(), line.size()})).push_back('\n');
    });
    block.text = std::move(recoded);
}

}  // namespace chromawalk::io
