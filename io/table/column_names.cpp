#include "chromawalk/io/table/column_names.hpp"

#include <algorithm>

namespace chromawalk::io {
namespace {

bool is_punctuation(char c) {
    return c == ' ' || (is_visible(c) && !is_letter(c) && !is_digit(c));
}

bool is_capital(char c) {
    return c >= 'A' && c <= 'Z';
}

std::string simplified(std::string_view name) {
    std::string simple = lower_case(name);
    std::erase_if(simple, is_punctuation);
    return simple;
}

}  // namespace

std::optional<std::size_t> find_column(const Cells& names, std::string_view name) {
    auto found = std::ranges::find(names, name);
    if (found == names.end()) found = std::ranges::find(names, simplified(name), simplified);
    return found == names.end() ? std::nullopt : std::optional<std::size_t>(found - names.begin());
}

std::optional<std::size_t> find_first(const Cells& names, UsualNames wanted) {
    for (const std::string_view name : wanted) {
        if (const std::optional<std::size_t> column = find_column(names, name)) return column;
    }
    return std::nullopt;
}

Cells words_of(std::string_view name) {
    Cells words;
    char before = ' ';
    for (const char c : name) {
        if (!is_punctuation(c)) {
            if (is_punctuation(before) || is_digit(c) != is_digit(before) ||
                (is_capital(c) && !is_capital(before)))
                words.emplace_back();
            words.back() += is_capital(c) ? static_cast<char>(c | 0x20) : c;
        }
        before = c;
    }
    return words;
}

bool is_among(std::string_view word, std::string_view vocabulary) {
    const std::string lower = lower_case(word);
    for (std::size_t end = 0; !vocabulary.empty();
         vocabulary.remove_prefix(std::min(end + 1, vocabulary.size()))) {
        end = std::min(vocabulary.find(' '), vocabulary.size());
        if (vocabulary.substr(0, end) == lower) return true;
    }
    return false;
}

bool has_word_of(std::string_view name, std::string_view vocabulary) {
    return std::ranges::any_of(words_of(name), [&](const auto& word) { return is_among(word, vocabulary); });
}

bool consists_of(std::string_view name, std::string_view vocabulary) {
    const Cells words = words_of(name);
    return !words.empty() &&
           std::ranges::all_of(words, [&](const auto& word) { return is_among(word, vocabulary); });
}

}  // namespace chromawalk::io
