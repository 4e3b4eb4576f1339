#include "chromawalk/core/walk/alias_table.hpp"

namespace chromawalk::walk {

void fill_alias_table(std::span<const graph::Node> nodes, std::span<double> shares, double total,
                      std::span<AliasSlot> slots, std::vector<std::uint32_t>& scratch) {
    const auto count = static_cast<std::uint32_t>(nodes.size());
    std::vector<std::uint32_t>& order = scratch;
    order.resize(count);

    // Shares are in slots. Those below one stand before `heavy` in `order`, the others from it on.
    const double slots_per_share = count / total;
    std::uint32_t heavy = 0;
    for (std::uint32_t i = 0, last = count - 1; i < count; ++i) {
        const bool is_light = (shares[i] *= slots_per_share) < 1;
        order[heavy] = order[last] = i;
        heavy += is_light;
        last -= !is_light;
        slots[i] = {0, nodes[i]};
    }

    // A heavy node fills the slots of light ones until it is light itself. What rounding leaves over is full.
    for (std::uint32_t light = 0; light < heavy && heavy < count; ++light) {
        const double share = shares[order[light]];
        const std::uint32_t donor = order[heavy];
        slots[order[light]] = {static_cast<std::uint32_t>(share * 0x1p32), nodes[donor]};
        shares[donor] = (shares[donor] - 1) + share;
        heavy += shares[donor] < 1;
    }
}

}  // namespace chromawalk::walk
