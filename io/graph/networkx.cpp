#include "chromawalk/io/graph/networkx.hpp"

#include <set>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "chromawalk/core/error.hpp"
#include "chromawalk/io/graph/edge_weights.hpp"

namespace chromawalk::io {
namespace {

/// Where the dict at the end of `line` starts, after at least a node and a separator.
std::optional<std::size_t> find_dict(std::string_view line) {
    if (!trimmed(line).ends_with('}')) return std::nullopt;
    const std::size_t start = std::min(line.find("{'"), line.find("{}"));
    return start != std::string_view::npos && start > 1 ? std::optional(start) : std::nullopt;
}

/// Without quotes, or NumPy's np.float64(...).
std::string_view plain_value(std::string_view text) {
    text = trimmed(text);
    if (const std::size_t open = text.find('(');
        text.starts_with("np.") && text.ends_with(')') && open != text.npos)
        text = text.substr(open + 1, text.size() - open - 2);
    const bool is_quoted =
        text.size() > 1 && (text.front() == '\'' || text.front() == '"') && text.back() == text.front();
    return is_quoted ? text.substr(1, text.size() - 2) : text;
}

/// Calls `take(key, value)`. Values may be nested.
template <class Take>
void for_each_attribute(std::string_view dict, Take take) {
    std::size_t begin = 1;
    std::size_t colon = 0;
    std::size_t depth = 0;
    char quote = 0;
    for (std::size_t at = 0; at < dict.size(); ++at) {
        const char c = dict[at];
        if (quote != 0) {
            if (c == '\\') ++at;
            if (c == quote) quote = 0;
            continue;
        }
        if (c == '\'' || c == '"') quote = c;
        if (depth == 1 && c == ':') colon = at;
        if (depth == 1 && (c == ',' || c == '}') && colon >= begin) {
            take(plain_value(dict.substr(begin, colon - begin)),
                 plain_value(dict.substr(colon + 1, at - colon - 1)));
            begin = at + 1;
        }
        if (c == '{' || c == '[' || c == '(') ++depth;
        if ((c == '}' || c == ']' || c == ')') && depth > 0) --depth;
    }
}

}  // namespace

std::optional<EdgeSyntax> detect_networkx(const std::string& name, Lines lines,
                                          const SyntaxOptions& options) {
    EdgeSyntax syntax;
    syntax.format = EdgeSyntax::Format::networkx;
    syntax.description = "a NetworkX edge list";
    std::set<std::string_view> keys;
    std::optional<char> separator;
    for (const std::string_view line : lines) {
        if (is_blank_or_comment(line)) continue;
        const std::optional<std::size_t> dict = find_dict(line);
        if (!dict && !separator) return std::nullopt;
        if (!dict) continue;
        if (!separator) separator = line[*dict - 1];
        for_each_attribute(line.substr(*dict),
                           [&](std::string_view key, std::string_view) { keys.insert(key); });
    }
    if (!separator || is_letter(*separator) || is_digit(*separator)) return std::nullopt;
    syntax.separator = *separator;

    for (const std::string& key : {options.weight_column, options.type_column}) {
        if (!key.empty() && !keys.contains(key))
            throw Error("{}: the first edges have no attribute '{}' (give its name as in the file)", name,
                        key);
    }
    if (!options.unweighted)
        syntax.weight_key = options.weight_column.empty() ? "weight" : options.weight_column;
    syntax.weighted = keys.erase(syntax.weight_key) > 0 || options.weight_column == "weight";
    syntax.type_key = options.type_column;
    if (keys.erase(syntax.type_key) > 0) syntax.type = 0;
    keys.erase("weight");
    if (!keys.empty()) {
        syntax.warnings.push_back(
            fmt::format("{}: these attributes are not used: {} (see --weight-column and --type-column)", name,
                        fmt::join(keys, ", ")));
    }
    return syntax;
}

std::optional<Link> networkx_link(const EdgeSyntax& syntax, std::span<char> line, Fields& fields) {
    const std::string_view text(line.data(), line.size());
    const std::optional<std::size_t> dict = find_dict(text);
    if (!dict)
        throw Error("the edge lacks the attributes in braces that the first one has (is the file cut off?)");
    split_fields(line.first(*dict), syntax.separator, fields);
    if (fields.size() != 2 || fields[0].empty())
        throw Error(
            "expected two nodes before the braces (if names hold blanks, write the file with "
            "delimiter='\\t')");

    Link link{.source = fields[0],
              .target = fields[1],
              .remark = syntax.weighted ? Remark::no_weight : Remark::none};
    for_each_attribute(text.substr(*dict), [&](std::string_view key, std::string_view value) {
        if (syntax.type && key == syntax.type_key) link.type = value;
        if (key != syntax.weight_key || key.empty()) return;
        if (!syntax.weighted)
            throw Error(
                "the edge has a weight, but the first ones have none (pass --weight-column weight, or "
                "--unweighted)");
        set_weight(link, value, syntax);
    });
    return link;
}

}  // namespace chromawalk::io
