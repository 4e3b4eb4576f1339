#include <utility>

#include "chromawalk/io/overlap/fields.hpp"
#include "chromawalk/io/overlap/gfa.hpp"
#include "chromawalk/io/overlap/gfa_writer.hpp"
#include "chromawalk/io/overlap/overlap_file.hpp"

namespace chromawalk::io {
namespace {

using namespace overlap;

std::string without_length(std::string_view tags) {
    std::string kept;
    while (!tags.empty()) {
        const std::string_view tag = take_field(tags);
        if (!tag.starts_with("LN:i:")) kept.append(kept.empty() ? "" : "\t").append(tag);
    }
    return kept;
}

/// Links and paths may come before their segments, so the names in them are resolved at the end.
class GfaReader {
public:
    GfaReader(const LineReader& lines, OverlapFile& file) : lines_(&lines), file_(&file) {}

    /// Throws an Error that gives the cause alone.
    void add(std::string_view line, std::uint64_t number) {
        line_ = number;
        const GfaRecord record = parse_gfa(line);
        if (const auto* segment = std::get_if<GfaSegment>(&record)) return add_segment(*segment);
        if (const auto* link = std::get_if<GfaLink>(&record)) return add_link(*link);
        if (const auto* path = std::get_if<GfaPath>(&record)) {
            for (std::string_view steps = path->steps; !steps.empty();) mention(take_step(steps).name);
        }
        const std::string_view text = trimmed(line);
        if (!is_blank_or_comment(text) && text.front() != 'H') file_->other_lines.append(text) += '\n';
    }

    void finish() {
        std::vector<ReadId> reads(mentioned_.size());
        for (std::uint32_t i = 0; i < reads.size(); ++i) {
            reads[i] = file_->names.find(mentioned_[i]);
            if (reads[i] != graph::Names::absent) continue;
            lines_->fail_at(
                first_mention_[i],
                fmt::format("no S line defines the segment '{}' (is the file cut off?)", mentioned_[i]));
        }
        for (auto& [overlap, text] : links_) {
            for (Vertex* end : {&overlap.from, &overlap.to})
                *end = oriented(reads[read_of(*end)], is_reverse(*end));
            text.mirrored = !is_canonical(overlap.from, overlap.to);
            if (file_->graph.add_overlap(overlap)) file_->links.push_back(std::move(text));
        }
    }

private:
    void add_segment(const GfaSegment& segment) {
        const std::uint32_t length = segment.length.value_or(0);
        const ReadId read = file_->names.insert(segment.name);
        if (read < file_->graph.reads()) {
            if (length == file_->lengths[read])
                throw Error("the segment '{}' is defined twice (remove or rename one)", segment.name);
            throw Error("'{}' has two lengths, {} and {} (rename one of the segments)", segment.name,
                        file_->lengths[read], length);
        }
        file_->graph.add_read({read, length});
        file_->lengths.push_back(length);
        file_->kept.push_back({0, length});
        file_->segments.push_back(
            {std::string(segment.sequence), without_length(segment.tags), segment.length.has_value()});
    }

    void add_link(const GfaLink& link) {
        links_.emplace_back(
            Overlap{oriented(mention(link.from), link.from_reverse),
                    oriented(mention(link.to), link.to_reverse), link.from_length, link.to_length},
            OverlapFile::Link{false, std::string(link.cigar), std::string(link.tags)});
    }

    std::uint32_t mention(std::string_view name) {
        const std::uint32_t number = mentioned_.insert(name);
        if (number == first_mention_.size()) first_mention_.push_back(line_);
        return number;
    }

    const LineReader* lines_;
    OverlapFile* file_;
    std::uint64_t line_ = 0;
    graph::Names mentioned_;
    std::vector<std::uint64_t> first_mention_;
    std::vector<std::pair<Overlap, OverlapFile::Link>> links_;
};

/// PAF does not say where the gaps are, so the difference in length goes to the end.
std::string cigar_for(std::uint32_t from, std::uint32_t to) {
    if (from == to) return fmt::format("{}M", from);
    return from > to ? fmt::format("{}M{}D", to, from - to) : fmt::format("{}M{}I", from, to - from);
}

void append_link(std::string& out, const OverlapFile& file, Vertex from, Arc arc) {
    const OverlapFile::Link link = file.hits
                                       ? OverlapFile::Link{false,
                                                           cigar_for(file.graph.covered(arc.edge),
                                                                     file.graph.covered(reverse(arc.edge))),
                                                           ""}
                                       : file.links[arc.edge / 2];
    const Vertex first = link.mirrored ? reverse(arc.vertex) : from;
    const Vertex second = link.mirrored ? reverse(from) : arc.vertex;
    append_gfa_link(out, file.names[read_of(first)], is_reverse(first), file.names[read_of(second)],
                    is_reverse(second), link.cigar, link.tags);
}

}  // namespace

void read_gfa(TextBlock head, LineReader& lines, OverlapFile& file) {
    constexpr std::size_t block_bytes = 1U << 16;
    GfaReader reader(lines, file);
    for (TextBlock block = std::move(head); !block.text.empty();
         block = read_block(lines, block_bytes, is_overlap_record)) {
        recode(block, lines.name());
        for_each_line(block, lines.name(), [&](std::span<char> line, std::uint64_t number) {
            reader.add({line.data(), line.size()}, number);
        });
    }
    reader.finish();
}

void write_gfa(const OverlapFile& file, TextOutput& output) {
    std::string text;
    const auto flush = [&] {
        output.write(text);
        text.clear();
    };
    append_gfa_header(text);
    flush();
    const OverlapFile::Segment bare;
    for (ReadId read = 0; read < file.graph.reads(); ++read) {
        const OverlapFile::Segment& segment = file.segments.empty() ? bare : file.segments[read];
        const auto length =
            segment.has_length ? std::optional<std::uint64_t>(file.lengths[read]) : std::nullopt;
        append_gfa_segment(text, file.names[read], segment.sequence, length, segment.tags);
        flush();
    }
    for (Vertex from = 0; from < file.graph.vertices(); ++from) {
        for (const Arc arc : file.graph.sorted_successors(from)) {
            if (is_canonical(from, arc.vertex)) append_link(text, file, from, arc);
        }
        flush();
    }
    output.write(file.other_lines);
}

}  // namespace chromawalk::io
