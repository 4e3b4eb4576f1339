#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "chromawalk/core/graph/names.hpp"
#include "chromawalk/core/overlap/hit.hpp"
#include "chromawalk/io/text/text_block.hpp"
#include "chromawalk/io/text/text_output.hpp"

namespace chromawalk::io {

/// What became of the lines of a PAF file.
struct HitCounts {
    std::uint64_t alignments = 0;
    std::uint64_t internal = 0;
    std::uint64_t contained = 0;
    std::uint64_t dovetail = 0;
};

/// An overlap graph with the text that belongs to it. A read's label numbers its name.
struct OverlapFile {
    struct Segment {
        std::string sequence;
        std::string tags;  ///< Without LN.
        bool has_length = true;
    };

    struct Link {
        bool mirrored = false;  ///< It was written against the canonical direction.
        std::string cigar;
        std::string tags;
    };

    explicit OverlapFile(overlap::Representation representation) : graph(representation) {}

    overlap::OverlapGraph graph;
    graph::Names names;
    std::vector<std::uint32_t> lengths;   ///< By label, before trimming.
    std::vector<overlap::Interval> kept;  ///< By label: the part of the read that is in the graph.
    std::optional<HitCounts> hits;        ///< From PAF.

    // From GFA.
    std::vector<Segment> segments;  ///< By label.
    std::vector<Link> links;        ///< By overlap.
    std::string other_lines;        ///< Paths, walks, containments and jumps, as they were.
};

/// Reads the block `head`, and all that follows it in `lines`. A repeated link counts once.
void read_gfa(TextBlock head, LineReader& lines, OverlapFile& file);

/// For a graph from which nothing was removed. Reading the result gives the same file again.
void write_gfa(const OverlapFile& file, TextOutput& output);

/// A table with the columns key and value, or a JSON object.
[[nodiscard]] std::string overlap_stats(const OverlapFile& file, bool json);

/// Writes a verdict on each walk in the file `walks`, and returns the number of invalid ones.
std::uint64_t check_walks(const OverlapFile& file, const std::string& walks, bool simple, TextOutput& output);

}  // namespace chromawalk::io
