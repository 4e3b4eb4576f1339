#include "chromawalk/io/index/paf.hpp"

#include <array>

#include "chromawalk/io/table/tsv.hpp"

namespace chromawalk::io {
namespace {

void set_name_and_length(std::string_view name, std::uint64_t length, std::string& out) {
    out.clear();
    append_tsv_field(name.empty() ? "*" : name, out);
    out += '\t';
    out += std::to_string(length);
}

}  // namespace

void PafLines::set_read(std::string_view name, std::uint64_t length) {
    set_name_and_length(name, length, read_);
}

void PafLines::set_record(std::string_view name, std::uint64_t length, std::string_view label) {
    set_name_and_length(name, length, record_);
    label_ = label;
}

// A mapping quality of 255 is PAF's "missing".
void PafLines::write_columns(Range query, kmer::Strand strand, Range target, std::uint64_t matches,
                             std::uint64_t columns, TextBuffer& text) const {
    text.append(read_);
    text.append_columns(std::array{query.begin, query.end});
    text.append(strand == kmer::Strand::forward ? "\t+\t" : "\t-\t");
    text.append(record_);
    text.append_columns(std::array{target.begin, target.end, matches, columns});
    text.append("\t255\tlb:Z:");
    text.append(label_);
}

void PafLines::write(const coordinates::Match& match, TextBuffer& text) const {
    write_columns({match.query, std::uint64_t{match.query} + match.length}, match.strand,
                  {match.target, match.target + match.length}, match.length, match.length, text);
    text.append("\n");
}

void PafLines::write(const coordinates::Alignment& alignment, TextBuffer& text) const {
    write_columns(alignment.query, alignment.strand, alignment.target, alignment.matches, alignment.columns,
                  text);
    text.append("\tNM:i:");
    text.append_number(alignment.edits);
    text.append("\tcg:Z:");
    text.append(alignment.cigar);
    text.append("\n");
}

}  // namespace chromawalk::io
