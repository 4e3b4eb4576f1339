#include "chromawalk/io/index/answer_text.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include <fmt/compile.h>

#include "chromawalk/io/table/tsv.hpp"

namespace chromawalk::io {
namespace {

constexpr std::size_t most_count_bytes = 43;  // two numbers after tabs, and a line feed

}  // namespace

PaddedStrings as_tsv_fields(const std::vector<std::string>& names) {
    PaddedStrings fields;
    for (const std::string& name : names) fields.add(tsv_field(name));
    return fields;
}

std::string MatchTable::header(bool has_counts, bool has_runs) {
    return fmt::format("query\tlabel\tmatched_kmers\ttotal_kmers{}{}\n",
                       has_counts ? "\tcount_sum\tmedian_count" : "", has_runs ? "\truns" : "");
}

void MatchTable::start_read(std::string_view name, std::uint64_t kmers) {
    kmers_ = kmers;
    joint_.resize(most_count_bytes);
    append_tsv_field(name, joint_);
    joint_ += '\t';
    name_end_ = joint_.size();
    joint_.append(TextBuffer::padding, '\0');
}

void MatchTable::set_counts(std::uint64_t matched) {
    std::array<char, most_count_bytes> counts{};
    const char* end = fmt::format_to(counts.data(), FMT_COMPILE("\t{}\t{}\n"), matched, kmers_);
    counts_begin_ = most_count_bytes - (end - counts.data());
    std::copy(std::as_const(counts).data(), end, &joint_[counts_begin_]);
}

void MatchTable::write_lines(std::span<const query::Match> matches, TextBuffer& text) {
    const std::string_view name(&joint_[most_count_bytes], name_end_ - most_count_bytes);
    for (const query::Match *match = matches.data(), *end = match + matches.size(); match != end;) {
        const std::uint64_t matched = match->kmers;
        set_counts(matched);
        const std::string_view joint(&joint_[counts_begin_], name_end_ - counts_begin_);
        text.advance_to(TextBuffer::copy(name, text.room(name.size())));
        for (bool is_last = false; !is_last;) {
            const std::string_view label = labels_[match->label];
            is_last = ++match == end || match->kmers != matched;
            char* next = TextBuffer::copy(label, text.room(label.size() + joint.size()));
            text.advance_to(TextBuffer::copy(joint, next) - (is_last ? name.size() : 0));
        }
    }
}

void MatchTable::start_line(query::Match match, TextBuffer& text) {
    set_counts(match.kmers);
    text.append({&joint_[most_count_bytes], name_end_ - most_count_bytes});
    text.append(labels_[match.label]);
    text.append({&joint_[counts_begin_], most_count_bytes - 1 - counts_begin_});
}

void RunsColumn::add(std::span<const Range> stretches) {
    for (const Range stretch : stretches) {
        if (stretch.begin != open_.end) {
            write_open();
            open_.begin = stretch.begin;
        }
        open_.end = stretch.end;
    }
}

void RunsColumn::end_line() {
    write_open();
    text_.append("\n");
}

void RunsColumn::write_open() {
    if (open_.empty()) return;
    text_.append(std::exchange(separator_, ","));
    text_.append_number(open_.begin + 1);
    text_.append("..");
    text_.append_number(open_.end + k_ - 1);
}

LabelNumbers::LabelNumbers(annotation::Label labels) {
    for (annotation::Label label = 0; label < labels; ++label)
        numbers_.add(fmt::format(FMT_COMPILE(" {}"), label));
}

void LabelNumbers::write_line(std::uint64_t read, std::span<const std::uint32_t> bitmap,
                              TextBuffer& text) const {
    text.append_number(read);
    for (std::size_t index = 0; index < bitmap.size(); index += 2) {
        const std::uint64_t word =
            bitmap[index] | (index + 1 < bitmap.size() ? std::uint64_t{bitmap[index + 1]} << 32 : 0);
        if (word == 0) continue;
        constexpr std::size_t most_bytes = 64 * 11;
        char* next = text.room(most_bytes);
        for (std::uint64_t firsts = word & ~(word << 1), lasts = word & ~(word >> 1); firsts != 0;
             firsts &= firsts - 1, lasts &= lasts - 1) {
            next = TextBuffer::copy(numbers_.joined(32 * index + bits::trailing_zeros(firsts),
                                                    32 * index + bits::trailing_zeros(lasts) + 1),
                                    next);
        }
        text.advance_to(next);
    }
    text.append("\n");
}

void LabelSummary::add_read(std::span<const query::Match> matches) {
    if (matches.empty()) return;
    const std::uint64_t most = std::ranges::max(matches, {}, &query::Match::kmers).kmers;
    for (const query::Match& match : matches) {
        ++counts_[columns * match.label];
        counts_[columns * match.label + 2] += match.kmers == most ? 1 : 0;
    }
    if (matches.size() == 1) ++counts_[columns * matches.front().label + 1];
}

void LabelSummary::write_lines(const PaddedStrings& labels, TextBuffer& text) const {
    for (std::size_t label = 0; label < labels.size(); ++label) {
        text.append(labels[label]);
        text.append_columns(std::span(counts_).subspan(columns * label, columns));
        text.append("\n");
    }
}

}  // namespace chromawalk::io
