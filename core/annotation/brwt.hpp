#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "chromawalk/core/annotation/panels.hpp"

namespace chromawalk::annotation {

/// A Multi-BRWT. Each leaf is a label, and each node stores which of its parent's rows have a label below it.
///
/// Layout, in preorder. Shape: a node's number of rows; unless that is 0 (an empty root), a bit that is 1 for
/// a leaf, then the leaf's label or the arity less two. Pool: its rows as a subset of its parent's.
class Brwt final : public Panel {
public:
    Brwt(PanelReader& reader, std::uint32_t rows, Label labels);

    void find(const bits::Probes& rows, Relations& found) const override;
    [[nodiscard]] std::vector<std::uint32_t> rows_of(Label label) const override;

private:
    static constexpr Label inner = ~Label{0};

    struct Node {
        bits::Subset rows;
        Label label;        // or `inner`
        std::uint32_t end;  // the first node that is not below this one
    };

    void read_node(PanelReader& reader, std::uint32_t universe, Label labels, std::size_t depth);

    std::shared_ptr<const bits::Pool> pool_;
    std::vector<Node> nodes_;
    std::size_t depth_ = 0;
};

}  // namespace chromawalk::annotation
