#include "chromawalk/io/overlap/gfa_writer.hpp"

namespace chromawalk::io {
namespace {

void end_line(std::string& out, std::string_view tags) {
    if (!tags.empty()) out.append("\t").append(tags);
    out += '\n';
}

}  // namespace

void append_gfa_header(std::string& out) {
    out += "H\tVN:Z:1.0\n";
}

void append_gfa_segment(std::string& out, std::string_view name, std::string_view sequence,
                        std::optional<std::uint64_t> length, std::string_view tags) {
    begin_gfa_segment(out, name);
    out.append(sequence.empty() ? "*" : sequence);
    end_gfa_segment(out, length, tags);
}

void begin_gfa_segment(std::string& out, std::string_view name) {
    out.append("S\t").append(name).append("\t");
}

void end_gfa_segment(std::string& out, std::optional<std::uint64_t> length, std::string_view tags) {
    if (length) out.append("\tLN:i:").append(std::to_string(*length));
    end_line(out, tags);
}

void append_gfa_link(std::string& out, std::string_view from, bool from_reverse, std::string_view to,
                     bool to_reverse, std::string_view cigar, std::string_view tags) {
    out.append("L\t").append(from).append(from_reverse ? "\t-\t" : "\t+\t");
    out.append(to).append(to_reverse ? "\t-\t" : "\t+\t").append(cigar.empty() ? "*" : cigar);
    end_line(out, tags);
}

void append_gfa_link(std::string& out, std::string_view from, bool from_reverse, std::string_view to,
                     bool to_reverse, std::uint64_t overlap, std::string_view tags) {
    append_gfa_link(out, from, from_reverse, to, to_reverse, std::to_string(overlap) + 'M', tags);
}

}  // namespace chromawalk::io
