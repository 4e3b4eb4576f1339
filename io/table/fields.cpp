#include "chromawalk/io/table/fields.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <string>

#include "chromawalk/core/error.hpp"
#include "chromawalk/io/text/ascii.hpp"

namespace chromawalk::io {
namespace {

template <class Number>
std::optional<Number> parse_all(std::string_view text) {
    Number value{};
    const auto [end, error] = std::from_chars(text.begin(), text.end(), value);
    return error == std::errc() && end == text.end() ? std::optional(value) : std::nullopt;
}

/// `text` in the spelling of C.
std::string respelled(std::string_view text, Decimal decimal) {
    if (text.starts_with('+')) text.remove_prefix(1);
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

}  // namespace

bool may_be_grouped(std::string_view text, char mark) {
    if (text.size() < 5 || text.size() % 4 == 0 || text.front() == '0') return false;
    for (std::size_t i = 0; i < text.size(); ++i) {
        if ((text.size() - i) % 4 == 0 ? text[i] != mark : !is_digit(text[i])) return false;
    }
    return true;
}

bool is_number(std::string_view text) {
    return std::ranges::any_of(std::array{Decimal::point, Decimal::comma}, [&](Decimal decimal) {
        const std::optional<long double> value = parse_all<long double>(respelled(text, decimal));
        return value && std::isfinite(*value);
    });
}

bool is_missing(std::string_view text) {
    const std::string word = lower_case(text);
    return word.empty() || word == "na" || word == "nan" || word == "n/a" || word == "#n/a" || word == "null";
}

std::optional<std::uint64_t> whole_number(std::string_view text) {
    return parse_all<std::uint64_t>(text);
}

double parse_weight(std::string_view text, Decimal decimal) {
    const bool prefers_comma = decimal == Decimal::comma || decimal == Decimal::comma_is_seen;
    std::optional<double> weight = prefers_comma ? std::nullopt : parse_all<double>(text);
    if (weight && *weight >= 0 && std::isfinite(*weight)) [[likely]] {
        return *weight;
    }
    if (is_missing(text)) {
        throw Error("the weight is missing{} (fill it in, or pass --unweighted)",
                    text.empty() ? "" : fmt::format(": '{}'", text));
    }
    const bool is_open = decimal == Decimal::unknown || decimal == Decimal::comma_is_seen;
    if (is_open && may_be_grouped(text, prefers_comma ? '.' : ',')) {
        throw Error(
            "the weight '{}' may have decimals or thousands (pass --decimal point or --decimal comma)", text);
    }
    weight = parse_all<double>(respelled(text, decimal));
    if (!weight || !std::isfinite(*weight)) {
        throw Error(
            "the weight '{:.40}' is not a finite number (see --weight-column, --decimal and --header)", text);
    }
    if (*weight < 0) throw Error("the weight {} is negative (shift the weights, or pass --unweighted)", text);
    return *weight;
}

}  // namespace chromawalk::io
