#include "chromawalk/io/graph/triples.hpp"

#include <set>

#include "chromawalk/io/table/column_names.hpp"
#include "chromawalk/io/table/numbers.hpp"

namespace chromawalk::io {
namespace {

using Values = std::set<std::string_view>;

bool share_a_value(const Values& some, const Values& others) {
    return std::ranges::any_of(some, [&](std::string_view value) { return others.contains(value); });
}

bool is_usual_relation(std::string_view text) {
    const Cells words = words_of(text);
    return is_among(text, "pp pd pr rc cr gl pm mp") || text.starts_with("biolink:") ||
           text.starts_with("RO:") ||
           (!words.empty() &&
            is_among(words[0], "interacts binds activates inhibits regulates controls treats"));
}

}  // namespace

Triples find_triples(Rows rows, bool is_called_sif) {
    Values sources;
    Values relations;
    Values targets;
    Values further;
    std::set<std::size_t> widths;
    for (const TableRow& row : rows) {
        if (row.size() == 1) continue;
        if (row[1].empty() || row[2].empty() || is_number(row[1]) || is_fraction(row[2])) return Triples::no;
        sources.insert(row[0]);
        relations.insert(row[1]);
        targets.insert(row[2]);
        further.insert(row.cells.begin() + 3, row.cells.end());
        widths.insert(row.size());
    }
    if (relations.empty() || share_a_value(relations, sources) || share_a_value(relations, targets))
        return Triples::no;

    // Whole numbers in column 3 may be weights that equal nodes by chance.
    const bool targets_are_numbers = std::ranges::all_of(targets, is_number);
    const bool ends_overlap =
        share_a_value(sources, targets) &&
        (targets_are_numbers ? 2 * relations.size() < targets.size() : relations.size() < rows.size());
    if (!is_called_sif && !ends_overlap && !std::ranges::all_of(relations, is_usual_relation)) {
        const bool ends_are_alike = targets_are_numbers == std::ranges::all_of(sources, is_number);
        return ends_are_alike && 2 * relations.size() <= targets.size() ? Triples::perhaps : Triples::no;
    }
    const bool has_weights =
        std::ranges::any_of(further, is_fraction) ||
        (!targets_are_numbers && !further.empty() && std::ranges::all_of(further, is_number));
    const bool has_more_targets = is_called_sif || widths.size() > 1 || further.empty() ||
                                  share_a_value(further, sources) || share_a_value(further, targets);
    return has_more_targets && !has_weights ? Triples::sif : Triples::with_columns;
}

}  // namespace chromawalk::io
