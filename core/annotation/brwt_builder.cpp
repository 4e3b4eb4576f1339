#include "chromawalk/core/annotation/brwt_builder.hpp"

#include <algorithm>
#include <array>
#include <span>
#include <utility>

namespace chromawalk::annotation {
namespace {

using Rows = std::vector<std::uint32_t>;

/// Returns the union, and replaces the rows of both by their positions in it.
Rows merge(Rows& left, Rows& right) {
    Rows all(left.size() + right.size());
    Rows of_left(left.size());
    Rows of_right(right.size());
    std::size_t i = 0;
    std::size_t j = 0;
    std::uint32_t at = 0;
    for (; i < left.size() && j < right.size(); ++at) {  // branches would be guessed wrong half the time
        const std::uint32_t in_left = left[i];
        const std::uint32_t in_right = right[j];
        all[at] = std::min(in_left, in_right);
        of_left[i] = of_right[j] = at;
        i += in_left <= in_right ? 1 : 0;
        j += in_right <= in_left ? 1 : 0;
    }
    for (; i < left.size(); ++i) all[of_left[i] = at++] = left[i];
    for (; j < right.size(); ++j) all[of_right[j] = at++] = right[j];
    all.resize(at);
    left = std::move(of_left);
    right = std::move(of_right);
    return all;
}

void look_up(Rows& positions, const Rows& among) {
    for (std::uint32_t& position : positions) position = among[position];
}

/// Like merge(), for two or more parts.
Rows unite(std::span<BrwtSubtree> parts) {
    const std::array halves{parts.first(parts.size() / 2), parts.subspan(parts.size() / 2)};
    std::array<Rows, 2> rows;
    for (const unsigned side : {0U, 1U})
        rows[side] = halves[side].size() == 1 ? std::move(halves[side].front().rows) : unite(halves[side]);
    Rows all = merge(rows[0], rows[1]);
    for (const unsigned side : {0U, 1U}) {
        if (halves[side].size() == 1) {
            halves[side].front().rows = std::move(rows[side]);
        } else {
            for (BrwtSubtree& part : halves[side]) look_up(part.rows, rows[side]);
        }
    }
    return all;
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
        const bool relax = !part.children.empty() && arity + part.children.size() - 1 <= max_arity_ &&
                           smaller_without_root(part, tree.rows.size());
        if (!relax) {
            PanelCode code = close(part);
            tree.children.push_back({std::move(part.rows), std::move(code)});
            continue;
        }
        arity += part.children.size() - 1;
        for (BrwtSubtree::Child& child : part.children) {
            look_up(child.positions, part.rows);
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
