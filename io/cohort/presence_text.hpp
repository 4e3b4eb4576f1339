#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "chromawalk/core/cache_line.hpp"
#include "chromawalk/core/index/row_cursor.hpp"
#include "chromawalk/io/system/log.hpp"
#include "chromawalk/io/text/text_buffer.hpp"

// A row of an index as its sequence and the labels that have it.
namespace chromawalk::io {

enum class PresenceFormat : std::uint8_t { fasta, rtab, pyseer };

/// What the lines of one output share.
class PresenceLayout {
public:
    /// Warns of names that pyseer cannot read as they are.
    PresenceLayout(PresenceFormat format, const std::vector<std::string>& names, Log& log);

    [[nodiscard]] const std::string& header() const { return header_; }

    /// Of a line without its sequence.
    [[nodiscard]] std::uint64_t most_line_bytes() const;

private:
    friend class PresenceWriter;

    void lay_out_rtab(const std::vector<std::string>& names, Log& log);
    void lay_out_pyseer(const std::vector<std::string>& names, Log& log);

    PresenceFormat format_;
    std::size_t labels_;
    std::string header_;
    PaddedStrings entries_;  // pyseer's " name:1"
};

/// Follows the rows of a cursor from its first on. One thread's.
class alignas(unshared) PresenceWriter {
public:
    PresenceWriter(const PresenceLayout& layout, const kmer::Graph& graph);

    /// For every row, whether it is written or not.
    void follow(const index::RowCursor& row);

    void write(index::RowCursor& row, TextBuffer& text);

private:
    const PresenceLayout& layout_;
    kmer::PathCursor paths_;
    std::string cells_;  // rtab's
};

}  // namespace chromawalk::io
