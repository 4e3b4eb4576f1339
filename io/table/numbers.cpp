#include "chromawalk/io/table/numbers.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <limits>
#include <string>

#include "chromawalk/io/text/ascii.hpp"

namespace chromawalk::io {
namespace {

template <class Value>
std::optional<Value> parse_all(std::string_view text) {
    Value value{};
    const auto [end, error] = std::from_chars(text.begin(), text.end(), value);
    return error == std::errc() && end == text.end() ? std::optional(value) : std::nullopt;
}

std::string_view without_sign(std::string_view text) {
    for (const std::string_view sign : {"+", "-", "−"}) {
        if (text.starts_with(sign)) return text.substr(sign.size());
    }
    return text;
}

/// Whether `text` reads like 1,234 or 12,345,678 with `mark` for the comma.
bool may_be_grouped(std::string_view text, char mark) {
    if (text.size() < 5 || text.size() % 4 == 0 || text.front() == '0') return false;
    for (std::size_t i = 0; i < text.size(); ++i) {
        if ((text.size() - i) % 4 == 0 ? text[i] != mark : !is_digit(text[i])) return false;
    }
    return true;
}

/// Unsigned `text` in the spelling of C.
std::string respelled(std::string_view text, Decimal decimal) {
    std::string plain(text);
    const std::size_t point = text.rfind('.');
    const std::size_t comma = text.rfind(',');
    if (std::max(point, comma) != std::string_view::npos)
        decimal = point > comma ? Decimal::point : Decimal::comma;
    if (decimal == Decimal::point || decimal == Decimal::comma) {
        const char group = decimal == Decimal::point ? ',' : '.';
        const std::string_view whole = text.substr(0, text.find(group == ',' ? '.' : ','));
        if (may_be_grouped(whole, group)) std::erase(plain, group);
        if (plain.find(group) != std::string::npos) return "";
    }
    std::ranges::replace(plain, ',', '.');
    return plain;
}

std::optional<long double> parse_respelled(std::string_view text, Decimal decimal) {
    const std::string_view digits = without_sign(text);
    const auto size = parse_all<long double>(respelled(digits, decimal));
    if (!size || !std::isfinite(*size) || digits.starts_with('-')) return std::nullopt;
    return digits.size() == text.size() || text.starts_with('+') ? *size : -*size;
}

}  // namespace

Number parse_number(std::string_view text, Decimal decimal) {
    const bool prefers_comma = decimal == Decimal::comma || decimal == Decimal::comma_is_seen;
    if (const auto plain = prefers_comma ? std::nullopt : parse_all<double>(text);
        plain && std::isfinite(*plain)) [[likely]] {
        return {*plain};
    }
    if (is_missing(text)) return {0, Number::Fault::missing};
    const bool is_open = decimal == Decimal::unknown || decimal == Decimal::comma_is_seen;
    if (is_open && may_be_grouped(without_sign(text), prefers_comma ? '.' : ','))
        return {0, Number::Fault::ambiguous};
    const std::optional<long double> wide = parse_respelled(text, decimal);
    if (!wide || std::abs(*wide) > std::numeric_limits<double>::max()) return {0, Number::Fault::invalid};

    // Rounding the wide value could differ in the last bit from the same digits with a decimal point.
    const double size = parse_all<double>(respelled(without_sign(text), decimal)).value_or(0);
    return {*wide < 0 ? -size : size};
}

std::optional<std::uint64_t> whole_number(std::string_view text) {
    return parse_all<std::uint64_t>(text);
}

bool is_number(std::string_view text) {
    return parse_respelled(text, Decimal::point) || parse_respelled(text, Decimal::comma);
}

bool is_missing(std::string_view text) {
    const std::string word = lower_case(text);
    return word.empty() || word == "na" || word == "nan" || word == "n/a" || word == "#n/a" || word == "null";
}

bool has_decimal_comma(std::string_view cell, char separator) {
    return std::ranges::count(cell, ',') == 1 && cell.find('.') == std::string_view::npos &&
           is_number(cell) && (separator == ';' || !may_be_grouped(without_sign(cell), ','));
}

}  // namespace chromawalk::io
