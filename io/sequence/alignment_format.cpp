#include "chromawalk/io/sequence/alignment_format.hpp"

#include <algorithm>
#include <array>

#include "chromawalk/io/text/ascii.hpp"
#include "chromawalk/io/text/encoding.hpp"

namespace chromawalk::io {
namespace {

/// Takes the text before the first of `ends`, and that, off `rest`.
std::string_view take_until(std::string_view& rest, std::string_view ends) {
    const std::string_view taken = rest.substr(0, rest.find_first_of(ends));
    rest.remove_prefix(std::min(taken.size() + 1, rest.size()));
    return taken;
}

bool is_sam_header(std::string_view line) {
    if (line.starts_with("@CO\t")) return true;
    constexpr std::array<std::string_view, 4> types{"@HD\t", "@SQ\t", "@RG\t", "@PG\t"};
    return line.size() > 6 && line[6] == ':' && std::ranges::count(types, line.substr(0, 4)) > 0;
}

/// By its first six fields: name, flag, reference, position, quality and CIGAR.
bool is_sam_record(std::string_view line) {
    std::array<std::string_view, 6> fields;
    for (std::string_view& field : fields) field = take_until(line, "\t");
    const auto is_count = [](std::string_view text) {
        return !text.empty() && std::ranges::all_of(text, is_digit);
    };
    const std::string_view cigar = fields[5];
    const std::size_t operation = cigar.find_first_not_of("0123456789");
    const bool is_cigar = cigar == "*" || (operation > 0 && operation < cigar.size() &&
                                           operation == cigar.find_first_of("MIDNSHP=X"));
    return is_count(fields[1]) && is_count(fields[3]) && is_count(fields[4]) && is_cigar;
}

}  // namespace

bool is_bam(std::string_view head) {
    return head.starts_with("BAM\1");
}

bool is_cram(std::string_view head) {
    return head.size() >= alignment_magic_bytes && head.starts_with("CRAM") && head[4] >= 1 && head[4] <= 4;
}

bool looks_like_sam(std::string_view head) {
    // No more than decoded() has always buffered, so that the answer does not depend on how a pipe is filled.
    head = head.substr(0, sniffed_bytes);
    if (head.starts_with(byte_order_mark)) head.remove_prefix(byte_order_mark.size());
    if (head.starts_with('>') || head.starts_with(';')) return false;
    const std::string_view first = take_until(head, "\r\n");
    if (!first.starts_with('@')) return is_sam_record(first);

    // A FASTQ record may be called HD or RG and have tags, but its next line is a sequence alone.
    if (head.starts_with('\n')) head.remove_prefix(1);
    const std::string_view second = take_until(head, "\r\n");
    const bool is_sequence = !head.empty() && !second.empty() && std::ranges::all_of(second, is_letter);
    return is_sam_header(first) && !is_sequence;
}

}  // namespace chromawalk::io
