#include "chromawalk/io/graph/text_blocks.hpp"

#include <algorithm>
#include <cstring>

#include "chromawalk/io/text/encoding.hpp"

namespace chromawalk::io {
namespace {

template <class Take>
void for_each_line(TextBlock& block, const std::string& name, Take take) {
    std::uint64_t line = block.first_line;
    try {
        for (char *at = block.text.data(), *last = at + block.text.size(); at < last; ++line) {
            auto* end = static_cast<char*>(std::memchr(at, '\n', last - at));
            take(std::span(at, end), line);
            at = end + 1;
        }
    } catch (const Error& error) {
        throw Error("{}:{}: {}", name, line, error.what());
    }
}

bool is_plain_ascii(std::string_view text) {
    unsigned char odd = 0;
    for (const char c : text) odd |= static_cast<unsigned char>(c | (c - 1));
    return odd < 0x80;
}

}  // namespace

TextBlock read_block(LineReader& lines, std::size_t bytes) {
    TextBlock block{{}, lines.line() + 1};
    block.text.reserve(bytes + bytes / 16);
    for (bool has_data = false; block.text.size() < bytes || !has_data;) {
        const std::optional<std::string_view> line = lines.next_line();
        if (!line) break;
        block.text.append(*line).push_back('\n');
        has_data = has_data || !(line->empty() || line->starts_with('#') || line->starts_with('%'));
    }
    return block;
}

void recode(TextBlock& block, const std::string& name) {
    if (is_plain_ascii(block.text)) return;
    std::string recoded;
    for_each_line(block, name, [&](std::span<char> bytes, std::uint64_t) {
        std::string line(bytes.begin(), bytes.end());
        if (line.find('\0') != std::string::npos) throw Error("byte 0x00 in a graph (is the file damaged?)");
        if (is_foreign_code_page(line)) throw Error("unknown text encoding (save the file as UTF-8)");
        ensure_utf8(line);
        recoded.append(line).push_back('\n');
    });
    block.text = std::move(recoded);
}

ParsedBlock parse_block(TextBlock block, const std::string& name, const EdgeSyntax& syntax,
                        const graph::Names& known) {
    recode(block, name);
    const bool has_self_hits =
        syntax.format == EdgeSyntax::Format::blast || syntax.format == EdgeSyntax::Format::paf;
    ParsedBlock parsed;
    graph::EdgeList& edges = parsed.edges;
    const std::size_t lines = std::ranges::count(block.text, '\n');
    edges.ends.reserve(lines);
    if (syntax.weighted) edges.weights.reserve(lines);

    // Names are looked up together afterwards. Until then, the ends of an edge point into `mentions`.
    std::vector<std::string_view> mentions;
    mentions.reserve(2 * lines);
    graph::Names types;
    Fields fields;
    for_each_line(block, name, [&](std::span<char> text, std::uint64_t line) {
        const std::optional<Link> link = line < syntax.first_line ? std::nullopt : syntax.parse(text, fields);
        if (!link) return;
        const auto at = static_cast<graph::Node>(mentions.size());
        mentions.push_back(link->source);
        if (link->target.empty()) return;
        mentions.push_back(link->target);
        ++parsed.links;
        if (has_self_hits && link->source == link->target) {
            ++parsed.self_hits;
        } else if (link->weight == 0) {
            ++parsed.zero_weights;
        } else {
            edges.ends.push_back({at, at + 1});
            if (syntax.weighted) edges.weights.push_back(link->weight);
            if (syntax.type || syntax.oriented) edges.types.push_back(types.insert(link->type));
        }
    });

    std::vector<graph::Node> nodes = known.find_all(mentions);
    graph::Names fresh;
    for (std::size_t i = 0; i < nodes.size(); ++i) {
        if (nodes[i] == graph::no_node) nodes[i] = known.size() + fresh.insert(mentions[i]);
    }
    for (graph::Edge& edge : edges.ends) edge = {nodes[edge.source], nodes[edge.target]};
    parsed.known_nodes = known.size();
    parsed.new_nodes = fresh.packed();
    parsed.types = types.packed();
    return parsed;
}

void ParsedBlock::renumber(std::span<const graph::Node> new_numbers,
                           std::span<const graph::Type> type_numbers) {
    const auto final = [&](graph::Node node) {
        return node < known_nodes ? node : new_numbers[node - known_nodes];
    };
    for (graph::Edge& edge : edges.ends) edge = {final(edge.source), final(edge.target)};
    for (graph::Type& type : edges.types) type = type_numbers[type];
}

}  // namespace chromawalk::io
