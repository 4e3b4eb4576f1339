#include "chromawalk/core/annotation/relations.hpp"

#include <numeric>

namespace chromawalk::annotation {

void Relations::group_by_tag(std::size_t tags, Lists& lists) const {
    // While it is filled, list i ends at bounds[i + 1].
    lists.bounds.assign(tags + 2, 0);
    for (const std::uint32_t tag : tags_) ++lists.bounds[tag + 2];
    std::inclusive_scan(lists.bounds.begin(), lists.bounds.end(), lists.bounds.begin());
    lists.bounds.pop_back();
    lists.items.resize(narrow<std::uint32_t>(tags_.size()));
    std::uint32_t* ends = lists.bounds.data() + 1;
    Label* items = lists.items.data();
    const std::uint32_t* tag = tags_.data();
    for (const Column column : columns_) {
        for (const std::uint32_t* end = tag + column.size; tag != end; ++tag)
            items[ends[*tag]++] = column.label;
    }
}

}  // namespace chromawalk::annotation
