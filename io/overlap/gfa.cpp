#include "chromawalk/io/overlap/gfa.hpp"

#include <algorithm>

#include "chromawalk/io/overlap/fields.hpp"
#include "chromawalk/io/overlap/paf.hpp"

namespace chromawalk::io {
namespace {

std::string_view take_required(std::string_view& rest, std::string_view what) {
    const std::string_view field = trimmed(take_field(rest));
    if (field.empty()) throw Error("{} is missing (is the line cut off, or not tab-separated?)", what);
    return field;
}

bool take_orientation(std::string_view& rest) {
    const std::string_view sign = take_required(rest, "an orientation");
    if (sign != "+" && sign != "-") throw Error("an orientation is '{:.40}' (expected + or -)", sign);
    return sign == "-";
}

bool is_tag(std::string_view field) {
    return field.size() >= 5 && is_letter(field[0]) && field[2] == ':' && field[4] == ':';
}

std::string_view checked_tags(std::string_view tags) {
    for (std::string_view rest = tags; !rest.empty();) {
        const std::string_view tag = take_field(rest);
        if (!is_tag(tag)) throw Error("'{:.40}' is no tag (expected a form such as LN:i:100)", tag);
    }
    return tags;
}

bool is_sequence(std::string_view text) {
    return std::ranges::all_of(text, [](char c) { return is_letter(c) || c == '=' || c == '.'; });
}

GfaSegment parse_segment(std::string_view rest) {
    GfaSegment segment;
    segment.name = checked_name(take_required(rest, "the segment's name"));
    if (const std::string_view sequence = take_required(rest, "the sequence"); sequence != "*") {
        if (!is_sequence(sequence)) {
            throw Error("the sequence of '{}' is neither letters nor * (only GFA 1 is read)", segment.name);
        }
        static_assert(max_record_bytes - 1 <= max_read_length);
        segment.sequence = sequence;
        segment.length = static_cast<std::uint32_t>(sequence.size());
    }
    segment.tags = checked_tags(rest);
    while (!rest.empty()) {
        const std::string_view tag = take_field(rest);
        if (!tag.starts_with("LN:i:")) continue;
        const std::uint32_t length = parse_length(tag.substr(5), "the LN tag");
        if (segment.length.value_or(length) != length) {
            throw Error("'{}' has two lengths, {} and {} (correct its LN tag)", segment.name, *segment.length,
                        length);
        }
        segment.length = length;
    }
    return segment;
}

/// The first segment is the CIGAR's reference, the second its query.
void measure_overlap(GfaLink& link) {
    constexpr std::string_view operations = "M=XDNISHP";
    if (link.cigar.ends_with(':')) {
        throw Error(
            "the overlap is '{:.40}', as in miniasm's string graph, which is not GFA 1 (run it without -p "
            "sg)",
            link.cigar);
    }
    std::uint64_t from = 0;
    std::uint64_t to = 0;
    for (std::string_view rest = link.cigar; !rest.empty();) {
        const std::size_t digits = rest.find_first_not_of("0123456789");
        if (digits == 0 || digits == std::string_view::npos ||
            operations.find(rest[digits]) == std::string_view::npos) {
            throw Error("the overlap is '{:.40}' (expected * or a CIGAR such as 55M)", link.cigar);
        }
        const std::uint32_t count = parse_length(rest.substr(0, digits), "a count in the CIGAR");
        const char operation = rest[digits];
        const bool both = operation == 'M' || operation == '=' || operation == 'X';
        if (both || operation == 'D' || operation == 'N') from += count;
        if (both || operation == 'I' || operation == 'S') to += count;
        rest.remove_prefix(digits + 1);
    }
    if (std::max(from, to) > max_read_length) throw Error("the overlap has 2^31 bases or more");
    link.from_length = static_cast<std::uint32_t>(from);
    link.to_length = static_cast<std::uint32_t>(to);
}

GfaLink parse_link(std::string_view rest) {
    GfaLink link;
    link.from = checked_name(take_required(rest, "the link's first segment"));
    link.from_reverse = take_orientation(rest);
    link.to = checked_name(take_required(rest, "the link's second segment"));
    link.to_reverse = take_orientation(rest);
    if (const std::string_view cigar = take_required(rest, "the overlap"); cigar != "*") link.cigar = cigar;
    measure_overlap(link);
    link.tags = checked_tags(rest);
    return link;
}

GfaPath parse_path(std::string_view rest) {
    return {checked_name(take_required(rest, "the path's name")), take_required(rest, "the list of steps")};
}

}  // namespace

bool looks_like_gfa(std::string_view line) {
    const std::string_view type = take_field(line);
    const std::string_view first = take_field(line);
    const std::string_view second = trimmed(take_field(line));
    if (type == "H") return first.empty() || is_tag(first);
    if (type == "S") return second == "*" || (!second.empty() && is_sequence(second));
    if (type == "P") return second.size() > 1 && (second.ends_with('+') || second.ends_with('-'));
    return (type == "L" || type == "C" || type == "J") && (second == "+" || second == "-");
}

GfaRecord parse_gfa(std::string_view line) {
    if (is_blank_or_comment(line)) return GfaOther{};
    line = trimmed(line);
    const std::string_view type = trimmed(take_field(line));
    if (type == "S") return parse_segment(line);
    if (type == "L") return parse_link(line);
    if (type == "P") return parse_path(line);
    if (type == "a" || type == "x") return GfaOther{};  // miniasm's reads of a unitig, and its summary
    if (type.size() != 1 || type.front() < 'A' || type.front() > 'Z') {
        throw Error("'{:.40}' is no GFA record type (expected one capital letter, then a tab)", type);
    }
    if (type == "H" && line.find("VN:Z:2") != std::string_view::npos) {
        throw Error("this is GFA 2 (convert it to GFA 1)");
    }
    return GfaOther{};
}

bool is_overlap_record(std::string_view start) {
    return start.starts_with("S\t") || start.starts_with("P\t") || start.starts_with("W\t") ||
           looks_like_paf(start);
}

GfaStep take_step(std::string_view& steps) {
    if (steps.starts_with('>') || steps.starts_with('<')) {
        const std::size_t end = std::min(steps.find_first_of("<>", 1), steps.size());
        const GfaStep step{checked_name(steps.substr(1, end - 1)), steps.front() == '<'};
        if (step.name.empty()) throw Error("a step has no name (expected a form such as >a<b)");
        steps.remove_prefix(end);
        return step;
    }
    // Names may hold commas, so only a separator after a sign ends a step. A semicolon marks a jump.
    for (std::size_t sign = 1; sign < steps.size(); ++sign) {
        if (steps[sign] != '+' && steps[sign] != '-') continue;
        const std::size_t end = std::min(steps.find_first_not_of(' ', sign + 1), steps.size());
        if (end < steps.size() && steps[end] != ',' && steps[end] != ';') continue;
        const GfaStep step{checked_name(trimmed(steps.substr(0, sign))), steps[sign] == '-'};
        steps.remove_prefix(std::min(end + 1, steps.size()));
        return step;
    }
    throw Error("the step '{:.40}' has no orientation (expected a form such as a+,b-)", steps);
}

}  // namespace chromawalk::io
