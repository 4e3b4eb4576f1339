#include "chromawalk/io/cohort/presence_text.hpp"

#include <algorithm>
#include <string_view>
#include <utility>

#include <fmt/compile.h>

#include "chromawalk/core/error.hpp"
#include "chromawalk/core/graph/names.hpp"
#include "chromawalk/io/table/tsv.hpp"
#include "chromawalk/io/text/spaces.hpp"

namespace chromawalk::io {
namespace {

/// Whether Python's str.split() would cut `name`, or might.
bool has_blank(std::string_view name) {
    return std::ranges::any_of(name, [](unsigned char byte) { return byte <= ' '; }) ||
           without_odd_spaces(std::string(name)) != name;
}

/// pyseer cuts a line at '|' and at blanks, and an entry at ':'. Such a name is written as in a URL.
std::string pyseer_name(std::string_view name) {
    if (!has_blank(name) && name.find_first_of(":|") == std::string_view::npos) return std::string(name);
    std::string escaped;
    for (const char letter : name) {
        const auto byte = static_cast<unsigned char>(letter);
        const bool is_plain = byte > ' ' && byte < 0x7f && letter != ':' && letter != '|' && letter != '%';
        escaped += is_plain ? std::string(1, letter) : fmt::format("%{:02X}", byte);
    }
    return escaped;
}

}  // namespace

PresenceLayout::PresenceLayout(PresenceFormat format, const std::vector<std::string>& names, Log& log)
    : format_(format), labels_(names.size()) {
    if (format == PresenceFormat::rtab) lay_out_rtab(names, log);
    if (format == PresenceFormat::pyseer) lay_out_pyseer(names, log);
}

void PresenceLayout::lay_out_rtab(const std::vector<std::string>& names, Log& log) {
    header_ = "sequence";
    for (const std::string& name : names) append_tsv_field(name, header_ += '\t');
    header_ += '\n';
    if (const auto cut = std::ranges::find_if(names, has_blank); cut != names.end()) {
        log.warn("pyseer cannot read an rtab header with a blank, as in '{}' (give it --format pyseer)",
                 *cut);
    }
}

void PresenceLayout::lay_out_pyseer(const std::vector<std::string>& names, Log& log) {
    graph::Names written;
    bool has_warned = false;
    for (const std::string& name : names) {
        const std::string escaped = pyseer_name(name);
        if (const std::uint32_t first = written.insert(escaped); first < entries_.size()) {
            throw Error("the labels '{}' and '{}' would both be written as '{}' (use --format rtab)",
                        names[first], name, escaped);
        }
        entries_.add(fmt::format(" {}:1", escaped));
        if (escaped == name || std::exchange(has_warned, true)) continue;
        log.warn("pyseer cuts names at blanks, ':' and '|', so these are escaped as in a URL: '{}' is '{}'",
                 name, escaped);
    }
}

std::uint64_t PresenceLayout::most_line_bytes() const {
    constexpr std::uint64_t fixed_bytes = 64;
    return fixed_bytes + (format_ == PresenceFormat::rtab ? 2 * labels_ : 0) +
           entries_.joined(0, entries_.size()).size();
}

PresenceWriter::PresenceWriter(const PresenceLayout& layout, const kmer::Graph& graph)
    : layout_(layout), paths_(graph) {
    if (layout.format_ != PresenceFormat::rtab) return;
    for (std::size_t label = 0; label < layout.labels_; ++label) cells_ += "\t0";
}

void PresenceWriter::follow(const index::RowCursor& row) {
    if (layout_.format_ != PresenceFormat::rtab) return;
    for (const std::size_t label : row.changes()) cells_[2 * label + 1] ^= '0' ^ '1';
}

void PresenceWriter::write(index::RowCursor& row, TextBuffer& text) {
    if (layout_.format_ == PresenceFormat::fasta) {
        const double frequency = row.labels().size() / static_cast<double>(layout_.labels_);
        text.advance_to(fmt::format_to(text.room(layout_.most_line_bytes()),
                                       FMT_COMPILE(">{} frequency={:.9g}\n"), row.row() + 1, frequency));
    }
    paths_.spell_in_pieces(row.nodes(), [&](std::string_view letters) { text.append(letters); });
    if (layout_.format_ == PresenceFormat::rtab) text.append(cells_);
    if (layout_.format_ == PresenceFormat::pyseer) {
        text.append(" |");
        char* end = text.room(layout_.most_line_bytes());
        row.labels().view().for_each(
            [&](annotation::Label label) { end = TextBuffer::copy(layout_.entries_[label], end); });
        text.advance_to(end);
    }
    text.append("\n");
}

}  // namespace chromawalk::io
