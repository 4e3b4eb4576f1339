#include "chromawalk/core/query/tile.hpp"

#include <algorithm>

namespace chromawalk::query {

Uint128 Tile::nodes_of(Label label) const {
    const auto below = [](unsigned offset) { return (offset == nodes ? 0 : Uint128{1} << offset) - 1; };
    Uint128 found = 0;
    const auto flip = [&](Interval interval) { found ^= below(interval.from()) ^ below(interval.to()); };
    for (std::size_t index = 0; index < shared().size(); ++index) {
        if ((bitmap(index)[label / 32] >> label % 32 & 1) != 0) flip({shared()[index]});
    }
    const auto words = singles(label / group_labels);
    const auto label_of = [](std::uint32_t word) { return Interval{word}.label(); };
    for (auto word = std::ranges::lower_bound(words, label % group_labels, {}, label_of);
         word != words.end() && label_of(*word) == label % group_labels; ++word) {
        flip({*word});
    }
    return found;
}

Label Tile::labels_at(unsigned offset) const {
    const auto sign = [&](Interval interval) {
        return Label{offset < interval.to()} - Label{offset < interval.from()};
    };
    Label count = 0;
    for (std::size_t index = 0; index < shared().size(); ++index) {
        for (const std::uint32_t word : std::span(bitmap(index), annotation::bitmap_words(labels_)))
            count += sign({shared()[index]}) * bits::popcount(word);
    }
    for (const std::uint32_t word : std::span(first_single(), single_count())) count += sign({word});
    return count;
}

}  // namespace chromawalk::query
