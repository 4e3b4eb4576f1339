#include "chromawalk/core/annotation/in_memory.hpp"

#include <utility>

#include "chromawalk/core/annotation/brwt_builder.hpp"
#include "chromawalk/core/annotation/column_matching.hpp"

namespace chromawalk::annotation {

Linkage match_columns(const LabelSets& rows, const Workers& workers) {
    Lists lists;
    for (const LabelSet row : rows) lists.add(row);
    ColumnMatching matching(rows.label_count(), std::move(lists));
    while (!matching.done()) matching.match(matching.candidates(0, 1, workers));
    return matching.linkage();
}

PanelCode encode_brwt(const LabelSets& rows, const Linkage& linkage, std::uint32_t max_arity) {
    std::vector<std::vector<std::uint32_t>> columns = columns_of(rows);
    const BrwtBuilder builder(linkage, max_arity);
    const BrwtSubtree root =
        builder.build(linkage.root(), [&](Linkage::Node node) -> std::optional<BrwtSubtree> {
            if (!linkage.is_leaf(node)) return std::nullopt;
            return BrwtSubtree{std::move(columns[node]), {}, node};
        });
    return builder.finish(root, static_cast<std::uint32_t>(rows.size()));
}

}  // namespace chromawalk::annotation
