#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "chromawalk/core/query/label_counter.hpp"
#include "chromawalk/io/text/text_buffer.hpp"

// The formats of `query`, as docs/commands.md describes them.
namespace chromawalk::io {

[[nodiscard]] PaddedStrings as_tsv_fields(const std::vector<std::string>& names);

/// A line for each label of a read. One thread's.
class MatchTable {
public:
    /// `labels` are TSV fields.
    explicit MatchTable(const PaddedStrings& labels) : labels_(labels) {}

    [[nodiscard]] static std::string header(bool has_counts, bool has_runs);

    void start_read(std::string_view name, std::uint64_t kmers);

    void write_lines(std::span<const query::Match> matches, TextBuffer& text);

    /// All of a line but its optional columns and its end.
    void start_line(query::Match match, TextBuffer& text);

private:
    void set_counts(std::uint64_t matched);

    const PaddedStrings& labels_;
    std::uint64_t kmers_ = 0;

    // What stands between two labels with the same count: the end of a line, and the start of the next.
    std::string joint_;
    std::size_t counts_begin_ = 0;
    std::size_t name_end_ = 0;
};

/// The `runs` column of one line: the first and last base of each stretch of k-mers, counted from 1.
class RunsColumn {
public:
    RunsColumn(unsigned k, TextBuffer& text) : k_(k), text_(text) {}

    /// Ascending. One that goes on where the last has ended is joined to it.
    void add(std::span<const Range> stretches);

    void end_line();

private:
    void write_open();

    unsigned k_;
    TextBuffer& text_;
    Range open_;
    std::string_view separator_ = "\t";
};

/// Themisto's format: a read's number, and those of its labels.
class LabelNumbers {
public:
    explicit LabelNumbers(annotation::Label labels);

    void write_line(std::uint64_t read, std::span<const std::uint32_t> bitmap, TextBuffer& text) const;

private:
    PaddedStrings numbers_;  // each after a blank, so that consecutive labels are one copy
};

/// For each label, the reads that report it, that report only it, and that report none above it.
class LabelSummary {
public:
    static constexpr std::string_view header = "label\treads\tunique_reads\tbest_reads\n";

    explicit LabelSummary(annotation::Label labels) : counts_(columns * labels) {}

    void add_read(std::span<const query::Match> matches);

    /// To be summed with those of others.
    [[nodiscard]] std::span<std::uint64_t> counts() { return counts_; }

    void write_lines(const PaddedStrings& labels, TextBuffer& text) const;

private:
    static constexpr std::size_t columns = 3;

    std::vector<std::uint64_t> counts_;
};

}  // namespace chromawalk::io
