#include "chromawalk/core/coordinates/coordinates.hpp"

#include <algorithm>

namespace chromawalk::coordinates {
namespace {

constexpr unsigned start_width = 48;
constexpr unsigned label_width = 32;

}  // namespace

void append_record(std::uint64_t start, annotation::Label label, std::string_view name,
                   bits::BitString& out) {
    out.append(start, start_width);
    out.append(label, label_width);
    for (const char letter : name) out.append(static_cast<unsigned char>(letter), 8);
}

std::uint64_t RecordCursor::start_of(std::uint64_t number) {
    return number == coordinates_.record_count() ? coordinates_.letters
                                                 : blocks_.at(number)[number].read(start_width);
}

Record RecordCursor::operator[](std::uint64_t number) {
    bits::CodeReader code = blocks_.at(number)[number];
    const std::uint64_t start = code.read(start_width);
    const auto label = static_cast<annotation::Label>(code.read(label_width));
    const std::uint64_t end = start_of(number + 1);
    if (start > end || end > coordinates_.letters || label >= coordinates_.labels)
        throw Inconsistent("record {} has no label, or is out of order", number);
    return {number, {start, end}, label};
}

std::string RecordCursor::name_of(std::uint64_t number) {
    bits::CodeReader code = blocks_.at(number)[number];
    code = code.part({start_width + label_width, code.bits_left()});
    std::string name(code.bits_left() / 8, '\0');
    for (char& letter : name) letter = static_cast<char>(code.read(8));
    return name;
}

// It doubles its steps from the last record, so that a near one costs no other block.
std::uint64_t RecordCursor::first_from(std::uint64_t position) {
    const auto is_reached = [&](std::uint64_t number) { return start_of(number) >= position; };
    Range left{last_.positions.begin < position ? last_.number : 0, coordinates_.record_count()};
    std::uint64_t step = 1;
    for (; step < left.size() && !is_reached(left.begin + step); step *= 2) left.begin += step;
    return Range{left.begin, std::min(left.begin + step, left.end)}.first_where(is_reached);
}

const Record& RecordCursor::at(std::uint64_t position) {
    if (last_.positions.contains(position)) return last_;
    const std::uint64_t after = first_from(position + 1);
    if (after > 0) last_ = (*this)[after - 1];
    if (!last_.positions.contains(position)) throw Inconsistent("no record has position {}", position);
    return last_;
}

}  // namespace chromawalk::coordinates
