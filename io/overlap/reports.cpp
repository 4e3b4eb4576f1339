#include <algorithm>
#include <array>
#include <numeric>
#include <utility>

#include "chromawalk/core/overlap/walks.hpp"
#include "chromawalk/io/overlap/fields.hpp"
#include "chromawalk/io/overlap/gfa.hpp"
#include "chromawalk/io/overlap/overlap_file.hpp"
#include "chromawalk/io/table/table_output.hpp"
#include "chromawalk/io/text/encoding.hpp"

namespace chromawalk::io {
namespace {

using namespace overlap;
using Facts = std::vector<std::pair<std::string_view, std::uint64_t>>;

constexpr std::array<std::string_view, 4> fault_names{"unknown_read", "no_overlap", "both_orientations",
                                                      "repeated_read"};

Facts facts_of(const OverlapFile& file) {
    std::uint64_t dead_ends = 0;
    std::size_t max_degree = 0;
    std::vector<Arc> arcs;
    for (Vertex vertex = 0; vertex < file.graph.vertices(); ++vertex) {
        file.graph.successors(vertex, arcs);
        dead_ends += arcs.empty() ? 1 : 0;
        max_degree = std::max(max_degree, arcs.size());
    }
    const std::vector<std::uint64_t> components = component_sizes(file.graph);
    Facts facts{{"reads", file.graph.reads()},
                {"bases", std::accumulate(file.lengths.begin(), file.lengths.end(), std::uint64_t{0})},
                {"overlaps", file.graph.overlaps()},
                {"dead_ends", dead_ends},
                {"max_degree", max_degree},
                {"components", components.size()},
                {"largest_component", components.empty() ? 0 : std::ranges::max(components)},
                {"graph_bytes", file.graph.adjacency_bytes()}};
    if (const auto& hits = file.hits) {
        facts.emplace_back("alignments", hits->alignments);
        facts.emplace_back("dovetail", hits->dovetail);
        facts.emplace_back("contained", hits->contained);
        facts.emplace_back("internal", hits->internal);
        facts.emplace_back("skipped", hits->alignments - hits->dovetail - hits->contained - hits->internal);
    }
    return facts;
}

struct Walk {
    std::string name;  // Empty if the line gives none.
    std::vector<GfaStep> steps;
};

/// Nothing for a GFA record that is no path or walk.
std::optional<Walk> parse_walk(std::string_view line) {
    constexpr std::size_t most_used = 7;
    if (line.empty()) return std::nullopt;
    std::vector<std::string_view> fields;
    while (!line.empty() && fields.size() < most_used) fields.push_back(trimmed(take_field(line)));
    const std::string_view type = fields.front();
    Walk walk;
    std::string_view steps = fields.back();
    if (type == "P" && fields.size() >= 3) {
        walk.name = fields[1];
        steps = fields[2];
    } else if (type == "W" && fields.size() >= 7) {
        walk.name = fmt::format("{}#{}#{}", fields[1], fields[2], fields[3]);
        steps = fields[6];
    } else if (type.size() == 1 && (fields.size() > 2 || (type == "H" && steps.find(":Z:") == 2))) {
        return std::nullopt;
    } else if (fields.size() == 2) {
        walk.name = type;
    } else if (fields.size() > 2) {
        throw Error(
            "the line has more than two columns (expected steps such as a+,b- after an optional name)");
    }
    checked_name(walk.name);
    do {
        walk.steps.push_back(take_step(steps));
    } while (!steps.empty());
    return walk;
}

std::optional<WalkFault> find_fault(const OverlapFile& file, const Walk& walk, bool simple) {
    std::vector<Vertex> vertices;
    vertices.reserve(walk.steps.size());
    for (const GfaStep& step : walk.steps) {
        vertices.push_back(oriented(std::min(file.names.find(step.name), file.graph.reads()), step.reverse));
    }
    return check_walk(file.graph, vertices, simple);
}

}  // namespace

std::string overlap_stats(const OverlapFile& file, bool json) {
    std::string text = json ? "" : "key\tvalue\n";
    for (const auto& [key, value] : facts_of(file)) {
        text += json ? fmt::format("{}\n  \"{}\": {}", text.empty() ? '{' : ',', key, value)
                     : fmt::format("{}\t{}\n", key, value);
    }
    return json ? text + "\n}\n" : text;
}

std::uint64_t check_walks(const OverlapFile& file, const std::string& walks, bool simple,
                          TextOutput& output) {
    LineReader lines(walks);
    TableText table;
    table.row("walk", "valid", "step", "read", "reason");
    output.write(table.take());
    std::uint64_t invalid = 0;
    while (const std::optional<std::string_view> line = lines.next_line(is_overlap_record)) {
        if (is_blank_or_comment(*line)) continue;
        const std::string text = lines.with_context([&] { return as_utf8(*line); });
        const std::optional<Walk> walk = lines.with_context([&] { return parse_walk(trimmed(text)); });
        if (!walk) continue;
        table << (walk->name.empty() ? std::to_string(lines.line()) : std::string(walk->name));
        if (const std::optional<WalkFault> found = find_fault(file, *walk, simple)) {
            const GfaStep& step = walk->steps[found->step];
            table.row("no", found->step + 1, std::string(step.name) + (step.reverse ? '-' : '+'),
                      fault_names[static_cast<std::size_t>(found->fault)]);
            ++invalid;
        } else {
            table.row("yes", "NA", "NA", "NA");
        }
        output.write(table.take());
    }
    return invalid;
}

}  // namespace chromawalk::io
