#pragma once

#include <cstdint>
#include <optional>
#include <string_view>
#include <variant>

// The records of GFA 1. All text points into the line; `tags` are the optional fields, tabs included.
namespace chromawalk::io {

struct GfaSegment {
    std::string_view name;
    std::string_view sequence;            // Empty for `*`.
    std::optional<std::uint32_t> length;  // Of the sequence, or else from the LN tag.
    std::string_view tags;                // LN included.
};

struct GfaLink {
    std::string_view from;
    bool from_reverse = false;
    std::string_view to;
    bool to_reverse = false;
    std::string_view cigar;         // Empty for `*`.
    std::uint32_t from_length = 0;  // The bases of each segment that the CIGAR covers.
    std::uint32_t to_length = 0;
    std::string_view tags;
};

struct GfaPath {
    std::string_view name;
    std::string_view steps;  // Such as "a+,b-".
};

/// A header, comment, blank line, containment, jump or walk, or an assembler's own record.
struct GfaOther {};

using GfaRecord = std::variant<GfaOther, GfaSegment, GfaLink, GfaPath>;

/// Whether `line`, the first of a file that is neither blank nor a comment, is a GFA record.
[[nodiscard]] bool looks_like_gfa(std::string_view line);

/// Throws an Error that gives the cause alone.
[[nodiscard]] GfaRecord parse_gfa(std::string_view line);

/// Whether a line that starts so is one of GFA or PAF, whose sequence, steps or tags may span a chromosome.
[[nodiscard]] bool is_overlap_record(std::string_view start);

struct GfaStep {
    std::string_view name;
    bool reverse = false;
};

/// Takes the first step off `steps`, which read "a+,b-" as in P lines or ">a<b" as in W lines.
/// Throws an Error that gives the cause alone.
[[nodiscard]] GfaStep take_step(std::string_view& steps);

}  // namespace chromawalk::io
