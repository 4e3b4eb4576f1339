#include "chromawalk/io/graph/edge_columns.hpp"

#include <algorithm>
#include <utility>

#include "chromawalk/io/table/column_names.hpp"
#include "chromawalk/io/table/numbers.hpp"

namespace chromawalk::io {
namespace {

using NamePair = std::pair<std::string, std::string>;

/// What names of node columns are made of.
constexpr std::string_view node_words =
    "node vertex id ids name label symbol accession official entrez ensembl uniprot hgnc gene genes protein "
    "interactor participant partner item entity source target tf transcription factor regulator regulated "
    "mi lnc rna mirna lncrna ligand receptor kinase substrate enzyme metabolite drug compound chemical "
    "disease phenotype pathway term go host virus pathogen sample genome species paper person user author";

std::optional<EndColumns> find_both(const Cells& names, UsualNames sources, UsualNames targets) {
    const std::optional<std::size_t> source = find_first(names, sources);
    const std::optional<std::size_t> target = source ? find_first(names, targets) : std::nullopt;
    return target ? std::optional(EndColumns{*source, *target}) : std::nullopt;
}

std::vector<NamePair> usual_pairs() {
    std::vector<NamePair> pairs{{"source", "target"},
                                {"source", "destination"},
                                {"src", "dst"},
                                {"src", "dest"},
                                {"from", "to"},
                                {"subject", "object"},
                                {"head", "tail"},
                                {"bait", "prey"},
                                {"fromnodeid", "tonodeid"},
                                {"xindex", "yindex"}};
    for (const std::string suffix : {"id", "node", "name"}) {
        pairs.emplace_back("source" + suffix, "target" + suffix);
        pairs.emplace_back("from" + suffix, "to" + suffix);
    }
    for (const std::string stem : {"node", "protein", "gene", "interactor", "vertex", "id", "iid", "snp"}) {
        pairs.emplace_back(stem + "a", stem + "b");
        pairs.emplace_back(stem + "1", stem + "2");
    }
    pairs.insert(pairs.end(),
                 {{"parent", "child"}, {"citing", "cited"}, {"ligand", "receptor"}, {"kinase", "substrate"}});
    return pairs;
}

/// Names that differ in one word, such as source_gene and target_gene, or "Symbol A" and "Symbol B".
std::optional<EndColumns> find_twin_columns(const Cells& names) {
    const std::vector<NamePair> opposites{
        {"source", "target"}, {"src", "dst"},   {"from", "to"},   {"subject", "object"},
        {"head", "tail"},     {"start", "end"}, {"bait", "prey"}, {"a", "b"},
        {"1", "2"},           {"x", "y"}};
    constexpr std::size_t most_columns = 100;  // a matrix has far more, and no such names
    for (std::size_t source = 0; source < std::min(names.size(), most_columns); ++source) {
        const Cells words = words_of(names[source]);
        for (const auto& [first, second] : opposites) {
            std::string twin;
            std::size_t others = 0;
            for (const std::string& word : words) {
                twin += word == first ? second : word;
                others += word != first && is_among(word, node_words) ? 1 : 0;
            }
            if (others == 0 || others + 1 != words.size() || std::ranges::count(words, first) == 0) continue;
            if (const auto target = find_column(names, twin)) return EndColumns{source, *target};
        }
    }
    return std::nullopt;
}

/// Nodes may be called node1 and node2, or geneA and geneB. Then others are called alike.
bool are_numbered_nodes(const TableRow& top, Rows below, EndColumns ends) {
    const std::string_view source = top[ends.source];
    const std::string_view stem = source.substr(0, source.size() - 1);
    if (!top[ends.target].starts_with(stem)) return false;
    const auto is_alike = [&](std::string_view name) {
        return name.starts_with(stem) &&
               (name.size() == source.size() || whole_number(name.substr(stem.size())));
    };
    return std::ranges::any_of(below, [&](const TableRow& row) {
        return row.cells != top.cells && (is_alike(row[ends.source]) || is_alike(row[ends.target]));
    });
}

bool names_end_columns(const TableRow& top, Rows below) {
    const std::optional<EndColumns> ends = find_end_columns(top.cells);
    return ends && std::ranges::none_of(top.cells, is_number) && !are_numbered_nodes(top, below, *ends);
}

/// A row with a weight is an edge, whatever follows it.
bool has_word_above_numbers(const TableRow& top, Rows below) {
    const std::size_t columns = is_number(top[2]) ? 2 : top.size();
    for (std::size_t column = 0; column < columns; ++column) {
        const auto has_number = [&](const TableRow& row) { return is_number(row[column]); };
        const auto has_no_word = [&](const TableRow& row) {
            return !is_word(row[column]) || is_among(row[column], "- .");
        };
        if (!has_no_word(top) && std::ranges::all_of(below, has_no_word) &&
            std::ranges::any_of(below, has_number))
            return true;
    }
    return false;
}

/// Such as "Gene symbol" and "Disease", or R's V1 and V2.
bool starts_with_node_words(const TableRow& top, Rows below) {
    const Cells words = words_of(top[0]);
    const bool is_default = words.size() == 2 && words[1] == "1" &&
                            is_among(words[0], "v x var col column") &&
                            words_of(top[1]) == Cells{words[0], "2"};
    if (is_default) return !are_numbered_nodes(top, below, {0, 1});
    const auto comes_again = [&](const TableRow& row) {
        return row.cells != top.cells &&
               (row[0] == top[0] || row[0] == top[1] || row[1] == top[0] || row[1] == top[1]);
    };
    return consists_of(top[0], node_words) && consists_of(top[1], node_words) && !below.empty() &&
           std::ranges::none_of(top.cells, is_number) && std::ranges::none_of(below, comes_again);
}

}  // namespace

std::optional<PublishedTable> find_published_table(const Cells& names) {
    // Only its own numbers are in every row and tell all organisms apart.
    if (const auto ends = find_both(names, {"BioGRID ID Interactor A"}, {"BioGRID ID Interactor B"}))
        return PublishedTable{"a BioGRID table", *ends};
    const auto ends = find_both(names, {"ID(s) interactor A", "ID interactor A"},
                                {"ID(s) interactor B", "ID interactor B"});
    return ends ? std::optional(PublishedTable{"PSI-MITAB", *ends}) : std::nullopt;
}

std::optional<EndColumns> find_hit_columns(const Cells& names) {
    return find_both(
        names, {"qseqid", "qaccver", "qacc", "queryid", "queryaccver", "queryacc", "queryseqid", "query"},
        {"sseqid", "saccver", "sacc", "subjectid", "subjectaccver", "subjectacc", "subjectseqid", "subject",
         "target"});
}

std::optional<EndColumns> find_end_columns(const Cells& names) {
    if (const auto published = find_published_table(names)) return published->ends;
    if (const auto ends = find_hit_columns(names)) return ends;
    for (const auto& [first, second] : usual_pairs()) {
        if (const auto ends = find_both(names, {first}, {second})) return ends;
    }
    const auto regulation = find_both(names, {"tf", "transcriptionfactor", "regulator", "mirna", "drug"},
                                      {"target", "targetgene"});
    return regulation ? regulation : find_twin_columns(names);
}

std::optional<std::size_t> find_weight_column(const Cells& names) {
    return find_first(names, {"weight", "weights", "combinedscore", "score"});
}

std::optional<std::size_t> find_bit_score_column(const Cells& names) {
    return find_first(names, {"bitscore", "bits"});
}

std::optional<std::size_t> find_evalue_column(const Cells& names) {
    return find_first(names, {"evalue", "evalues", "eval", "expect"});
}

std::optional<std::size_t> find_edge_type_column(const Cells& names) {
    return find_first(names, {"predicate", "metaedge", "edgetype", "edgelabel", "relation", "relationship",
                              "interactiontype", "interaction", "type"});
}

HeaderSigns edge_header_signs() {
    return {.is_header = names_end_columns,
            .may_be_header =
                [](const TableRow& top, Rows below) {
                    return has_word_above_numbers(top, below) || starts_with_node_words(top, below);
                },
            .is_title = is_lone_cell};
}

Cells standard_blast_columns() {
    return {"qseqid", "sseqid", "pident", "length", "mismatch", "gapopen",
            "qstart", "qend",   "sstart", "send",   "evalue",   "bitscore"};
}

Cells parse_column_list(std::string list) {
    std::ranges::replace(list, ',', ' ');
    Cells names;
    for (const std::string& word : cells_of(list, ' ')) {
        if (word == "std") {
            for (std::string& name : standard_blast_columns()) names.push_back(std::move(name));
        } else if (!names.empty() || !whole_number(word)) {
            names.push_back(word);
        }
    }
    return names;
}

}  // namespace chromawalk::io
