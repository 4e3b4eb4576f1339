#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "chromawalk/core/coordinates/align.hpp"
#include "chromawalk/core/coordinates/match.hpp"
#include "chromawalk/io/text/text_buffer.hpp"

namespace chromawalk::io {

/// Writes the lines of `locate` for one read and one record after the other. One thread's.
class PafLines {
public:
    void set_read(std::string_view name, std::uint64_t length);

    /// `label` is a TSV field.
    void set_record(std::string_view name, std::uint64_t length, std::string_view label);

    void write(const coordinates::Match& match, TextBuffer& text) const;
    void write(const coordinates::Alignment& alignment, TextBuffer& text) const;

private:
    void write_columns(Range query, kmer::Strand strand, Range target, std::uint64_t matches,
                       std::uint64_t columns, TextBuffer& text) const;

    // Each is a name and a length.
    std::string read_;
    std::string record_;
    std::string_view label_;
};

}  // namespace chromawalk::io
