#include "chromawalk/mpi/overlap/load.hpp"

#include <algorithm>
#include <utility>

#include "chromawalk/io/overlap/fields.hpp"
#include "chromawalk/io/overlap/paf.hpp"
#include "chromawalk/mpi/overlap/read_hits.hpp"
#include "chromawalk/mpi/overlap/trim.hpp"
#include "chromawalk/mpi/runtime/collectives.hpp"

namespace chromawalk::mpi {
namespace {

using namespace overlap;

/// A damaged first record is told by its type, so that its error speaks of the right format.
bool is_gfa(std::string_view line) {
    if (io::looks_like_paf(line)) return false;
    const std::string_view type = io::take_field(line);
    return type.size() == 1 && std::string_view("HSLPWCJ").find(type) != std::string_view::npos;
}

/// Collective. GFA goes straight into `file`, and gives nothing.
std::optional<HitShare> read_input(Job& job, const OverlapSource& source, io::OverlapFile& file) {
    DealtText text(job, source.path, source.block_bytes);
    std::string_view first;
    for (std::string_view rest = text.head(); first.empty() && !rest.empty();) {
        if (const std::string_view line = io::take_field(rest, '\n'); !io::is_blank_or_comment(line))
            first = line;
    }
    if (first.empty()) job.log.warn("{} holds no overlaps", text.name());
    if (is_gfa(first)) {
        text.read_on_root(
            [&](io::TextBlock head, io::LineReader& lines) { io::read_gfa(std::move(head), lines, file); });
        return std::nullopt;
    }
    HitShare share = read_hits(job, text, source.rules);
    for (const std::uint32_t length : share.lengths) file.kept.push_back({0, length});
    return share;
}

template <class Visit>
void classify_all(const HitShare& share, const std::vector<Interval>& kept, const HitRules& rules,
                  Visit visit) {
    for (const std::vector<Hit>& hits : share.blocks) {
        for (const Hit& hit : hits)
            visit(hit, classify(hit, kept[hit.query].size(), kept[read_of(hit.target)].size(), rules));
    }
}

/// Collective. Builds the graph of the reads that have no count in `dropped`.
void build_graph(Job& job, HitShare share, const HitRules& rules, const std::vector<std::uint64_t>& dropped,
                 io::OverlapFile& file) {
    std::vector<std::uint64_t> kinds(4);
    std::vector<Overlap> overlaps;
    classify_all(share, file.kept, rules, [&](const Hit& hit, const Classified& found) {
        ++kinds[static_cast<std::size_t>(found.kind)];
        if (found.kind == HitKind::dovetail && dropped[hit.query] + dropped[read_of(hit.target)] == 0) {
            overlaps.push_back(found.overlap);
        }
    });
    share.blocks.clear();
    job.cluster.sum(kinds);
    overlaps = gatherv(job.cluster, overlaps);
    if (!job.cluster.is_root()) return;

    const auto count = [&](HitKind kind) { return kinds[static_cast<std::size_t>(kind)]; };
    file.hits = {share.alignments, count(HitKind::internal),
                 count(HitKind::query_contained) + count(HitKind::target_contained),
                 count(HitKind::dovetail)};
    file.names = std::move(share.names);
    file.lengths = std::move(share.lengths);
    std::vector<ReadId> reads(dropped.size());
    for (std::uint32_t label = 0; label < reads.size(); ++label) {
        if (dropped[label] == 0) reads[label] = file.graph.add_read({label, file.kept[label].size()});
    }
    keep_longest(overlaps);
    for (Overlap overlap : overlaps) {
        for (Vertex* end : {&overlap.from, &overlap.to})
            *end = oriented(reads[read_of(*end)], is_reverse(*end));
        file.graph.add_overlap(overlap);
    }
}

}  // namespace

io::OverlapFile load_overlaps(Job& job, const OverlapSource& source) {
    io::OverlapFile file(source.representation);
    if (std::optional<HitShare> share = read_input(job, source, file)) {
        build_graph(job, std::move(*share), source.rules, std::vector<std::uint64_t>(file.kept.size()), file);
    }
    file.graph.shrink();
    return file;
}

io::OverlapFile load_for_layout(Job& job, const OverlapSource& source, unsigned min_coverage) {
    io::OverlapFile file(source.representation);
    std::optional<HitShare> share = read_input(job, source, file);
    if (!share) {
        const auto bare = std::ranges::find(file.segments, false, &io::OverlapFile::Segment::has_length);
        if (bare == file.segments.end()) return file;
        throw Error("{}: the segment '{}' has no length (give it a sequence or an LN tag)", source.path,
                    file.names[static_cast<std::uint32_t>(bare - file.segments.begin())]);
    }

    for (std::vector<Hit>& hits : share->blocks) {
        std::erase_if(hits, [](const Hit& hit) { return hit.query == read_of(hit.target); });
    }
    if (min_coverage > 0) trim_reads(job, *share, file.kept, source.rules, min_coverage);

    std::vector<std::uint64_t> dropped(file.kept.size());
    for (std::size_t read = 0; read < dropped.size(); ++read)
        dropped[read] = file.kept[read].size() == 0 ? 1 : 0;
    classify_all(*share, file.kept, source.rules, [&](const Hit& hit, const Classified& found) {
        if (found.kind == HitKind::query_contained) dropped[hit.query] = 1;
        if (found.kind == HitKind::target_contained) dropped[read_of(hit.target)] = 1;
    });
    job.cluster.sum(dropped);
    build_graph(job, std::move(*share), source.rules, dropped, file);
    return file;
}

}  // namespace chromawalk::mpi
