#include "chromawalk/io/learn/name_words.hpp"

#include <charconv>
#include <optional>

#include <fmt/format.h>

namespace chromawalk::io {
namespace {

constexpr std::size_t code_size = 3;

/// The character whose code `text` starts with, if it is one that we encode.
std::optional<char> code_at(std::string_view text) {
    if (text.size() < code_size || text[0] != '%') return std::nullopt;
    unsigned value = 0;
    if (std::from_chars(&text[1], text.data() + code_size, value, 16).ptr != text.data() + code_size)
        return std::nullopt;
    return (value > 0 && value <= ' ') || value == '%' ? std::optional(static_cast<char>(value))
                                                       : std::nullopt;
}

}  // namespace

std::string word_for(std::string_view name) {
    std::string word;
    for (; !name.empty(); name.remove_prefix(1)) {
        if (static_cast<unsigned char>(name[0]) <= ' ' || code_at(name)) {
            word += fmt::format("%{:02X}", int{name[0]});
        } else {
            word += name[0];
        }
    }
    return word;
}

std::string name_for(std::string_view word) {
    std::string name;
    while (!word.empty()) {
        const std::optional<char> code = code_at(word);
        name += code.value_or(word[0]);
        word.remove_prefix(code ? code_size : 1);
    }
    return name;
}

}  // namespace chromawalk::io
