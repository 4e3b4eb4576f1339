#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

// Each appends one line of GFA 1. `tags` are optional fields, separated by tabs.
namespace chromawalk::io {

void append_gfa_header(std::string& out);

/// An empty `sequence` is written as `*`. A known `length` becomes the LN tag.
void append_gfa_segment(std::string& out, std::string_view name, std::string_view sequence,
                        std::optional<std::uint64_t> length, std::string_view tags = {});

/// What stands before and after the sequence, for one that is written in pieces.
void begin_gfa_segment(std::string& out, std::string_view name);
void end_gfa_segment(std::string& out, std::optional<std::uint64_t> length, std::string_view tags = {});

/// An empty `cigar` is written as `*`.
void append_gfa_link(std::string& out, std::string_view from, bool from_reverse, std::string_view to,
                     bool to_reverse, std::string_view cigar, std::string_view tags = {});

/// For segments that share `overlap` bases.
void append_gfa_link(std::string& out, std::string_view from, bool from_reverse, std::string_view to,
                     bool to_reverse, std::uint64_t overlap, std::string_view tags = {});

}  // namespace chromawalk::io
