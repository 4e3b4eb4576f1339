#include "chromawalk/io/graph/column_names.hpp"

#include <algorithm>
#include <utility>

#include "chromawalk/io/table/fields.hpp"
#include "chromawalk/io/text/ascii.hpp"

namespace chromawalk::io {
namespace {

std::string simplified(std::string_view name) {
    std::string simple = lower_case(name);
    std::erase_if(simple,
                  [](char c) { return c == ' ' || (is_visible(c) && !is_letter(c) && !is_digit(c)); });
    return simple;
}

}  // namespace

std::optional<std::size_t> find_first(std::span<const std::string> names,
                                      std::initializer_list<std::string_view> wanted) {
    for (const std::string_view name : wanted) {
        if (const std::optional<std::size_t> column = find_column(names, name)) return column;
    }
    return std::nullopt;
}

std::optional<std::size_t> find_column(std::span<const std::string> names, std::string_view name) {
    auto found = std::ranges::find(names, name);
    if (found == names.end()) found = std::ranges::find(names, simplified(name), simplified);
    return found == names.end() ? std::nullopt : std::optional<std::size_t>(found - names.begin());
}

std::optional<EndColumns> find_end_columns(std::span<const std::string> names) {
    const auto query = find_first(
        names, {"qseqid", "qaccver", "qacc", "queryid", "queryaccver", "queryacc", "queryseqid", "query"});
    const auto subject = find_first(names, {"sseqid", "saccver", "sacc", "subjectid", "subjectaccver",
                                            "subjectacc", "subjectseqid", "subject", "target"});
    if (query && subject) return EndColumns{*query, *subject};

    std::vector<std::pair<std::string, std::string>> pairs{{"source", "target"},
                                                           {"source", "destination"},
                                                           {"src", "dst"},
                                                           {"src", "dest"},
                                                           {"from", "to"},
                                                           {"subject", "object"},
                                                           {"head", "tail"},
                                                           {"bait", "prey"},
                                                           {"fromnodeid", "tonodeid"}};
    for (const std::string suffix : {"id", "node", "name"}) {
        pairs.emplace_back("source" + suffix, "target" + suffix);
        pairs.emplace_back("from" + suffix, "to" + suffix);
    }
    for (const std::string stem : {"node", "protein", "gene", "interactor", "vertex", "id"}) {
        pairs.emplace_back(stem + "a", stem + "b");
        pairs.emplace_back(stem + "1", stem + "2");
    }
    for (const auto& [first, second] : pairs) {
        const std::optional<std::size_t> source = find_column(names, first);
        const std::optional<std::size_t> target = source ? find_column(names, second) : std::nullopt;
        if (target) return EndColumns{*source, *target};
    }
    return std::nullopt;
}

std::optional<std::size_t> find_weight_column(std::span<const std::string> names) {
    return find_first(names, {"weight", "weights", "combinedscore", "score"});
}

std::optional<std::size_t> find_bit_score_column(std::span<const std::string> names) {
    return find_first(names, {"bitscore", "bits"});
}

ColumnNames standard_blast_columns() {
    return {"qseqid", "sseqid", "pident", "length", "mismatch", "gapopen",
            "qstart", "qend",   "sstart", "send",   "evalue",   "bitscore"};
}

ColumnNames parse_column_list(std::string list) {
    std::ranges::replace(list, ',', ' ');
    Fields words;
    split_fields(list, ' ', words);
    ColumnNames names;
    for (const std::string_view word : words) {
        if (word == "std") {
            for (std::string& name : standard_blast_columns()) names.push_back(std::move(name));
        } else if (!names.empty() || !whole_number(word)) {
            names.emplace_back(word);
        }
    }
    return names;
}

}  // namespace chromawalk::io
