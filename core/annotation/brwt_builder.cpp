#include "chromawalk/core/annotation/brwt_builder.hpp"

#include <algorithm>
#include <iterator>
#include <span>
#include <utility>

namespace chromawalk::annotation {
namespace {

using Rows = std::vector<std::uint32_t>;

Rows unite(std::span<const BrwtSubtree> parts) {
    if (parts.size() == 1) return parts.front().rows;
    const Rows left = unite(parts.first(parts.size() / 2));
    const Rows right = unite(parts.subspan(parts.size() / 2));
    Rows all(left.size() + right.size());
    std::size_t i = 0;
    std::size_t j = 0;
    auto out = all.begin();
    while (i < left.size() &&
           j < right.size()) {  // without branches, which would be guessed wrong half the time
        const std::uint32_t row = *out++ = std::min(left[i], right[j]);
        i += left[i] == row ? 1 : 0;
        j += right[j] == row ? 1 : 0;
    }
    out = std::ranges::copy(std::span(left).subspan(i), out).out;
    all.erase(std::ranges::copy(std::span(right).subspan(j), out).out, all.end());
    return all;
}

/// Where each of `rows` stands in `all`.
Rows positions_in(const Rows& all, const Rows& rows) {
    Rows positions(rows.size());
    if (32 * rows.size() < all.size()) {
        auto at = all.begin();
        for (std::size_t i = 0; i < rows.size(); ++i) {
            at = std::lower_bound(at, all.end(), rows[i]);
            positions[i] = static_cast<std::uint32_t>(at - all.begin());
        }
    } else {
        for (std::uint32_t at = 0, i = 0; i < rows.size(); ++at) {
            positions[i] = at;
            i += all[at] == rows[i] ? 1 : 0;
        }
    }
    return positions;
}

std::uint64_t subset_bits(std::size_t universe, std::size_t count) {
    return bits::Subset(static_cast<std::uint32_t>(universe), static_cast<std::uint32_t>(count)).bits();
}

/// Formula 5 of Karasikov et al., with the exact sizes of our codes.
bool smaller_without_root(const BrwtSubtree& tree, std::size_t parent_rows) {
    constexpr std::uint64_t shape_bits = 20;
    std::uint64_t with = shape_bits + subset_bits(parent_rows, tree.rows.size());
    std::uint64_t without = 0;
    for (const BrwtSubtree::Child& child : tree.children) {
        with += subset_bits(tree.rows.size(), child.positions.size());
        without += subset_bits(parent_rows, child.positions.size());
    }
    return without < with;
}

void append_node(std::size_t universe, const Rows& positions, const PanelCode& rest, PanelCode& code) {
    code.shape.append_number(positions.size());
    bits::Subset::encode(static_cast<std::uint32_t>(universe), positions, code.pool);
    code.append(rest);
}

}  // namespace

BrwtSubtree BrwtBuilder::build(Linkage::Node node, const Source& source) const {
    if (std::optional<BrwtSubtree> given = source(node)) return std::move(*given);
    std::vector<BrwtSubtree> parts;
    for (const Linkage::Node child : linkage_.children(node)) {
        BrwtSubtree part = build(child, source);
        if (!part.rows.empty()) parts.push_back(std::move(part));
    }
    if (parts.empty()) return {};
    return parts.size() == 1 ? std::move(parts.front()) : join(std::move(parts));
}

BrwtSubtree BrwtBuilder::join(std::vector<BrwtSubtree> parts) const {
    BrwtSubtree tree{.rows = unite(parts), .children = {}};
    std::size_t arity = parts.size();
    for (BrwtSubtree& part : parts) {
        Rows positions = positions_in(tree.rows, part.rows);
        const bool relax = !part.children.empty() && arity + part.children.size() - 1 <= max_arity_ &&
                           smaller_without_root(part, tree.rows.size());
        if (!relax) {
            tree.children.push_back({std::move(positions), close(part)});
            continue;
        }
        arity += part.children.size() - 1;
        for (BrwtSubtree::Child& child : part.children) {
            for (std::uint32_t& position : child.positions) position = positions[position];
            tree.children.push_back(std::move(child));
        }
    }
    return tree;
}

PanelCode BrwtBuilder::close(const BrwtSubtree& tree) const {
    PanelCode code;
    code.shape.append_bit(tree.children.empty());
    if (tree.children.empty()) {
        code.shape.append(tree.label, bits::width_below(linkage_.label_count()));
        return code;
    }
    code.shape.append_number(tree.children.size() - 2);
    for (const BrwtSubtree::Child& child : tree.children) {
        append_node(tree.rows.size(), child.positions, child.code, code);
    }
    return code;
}

PanelCode BrwtBuilder::finish(const BrwtSubtree& root, std::uint32_t panel_rows) const {
    PanelCode code;
    append_node(panel_rows, root.rows, root.rows.empty() ? PanelCode() : close(root), code);
    return code;
}

}  // namespace chromawalk::annotation
