#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <vector>

#include "chromawalk/core/annotation/linkage.hpp"
#include "chromawalk/core/annotation/panels.hpp"

namespace chromawalk::annotation {

/// A Multi-BRWT under construction. All below its root's children is encoded; the children stay open, because
/// relaxation may yet hand them to a higher node.
struct BrwtSubtree {
    struct Child {
        std::vector<std::uint32_t> positions;  // of its rows among its parent's
        PanelCode code;                        // all that follows its number of rows and their subset

        template <class Archive>
        void serialize(Archive& archive, unsigned /*version*/) {
            archive& positions& code;
        }
    };

    std::vector<std::uint32_t> rows;  // those with a label in the subtree, ascending
    std::vector<Child> children;      // none in a leaf
    Label label = 0;                  // of a leaf

    template <class Archive>
    void serialize(Archive& archive, unsigned /*version*/) {
        archive& rows& children& label;
    }
};

/// Builds a panel's Multi-BRWT from the leaves up. A node gives way to its children wherever that saves bits
/// and keeps its parent within `max_arity`; labels without a row in the panel are left out.
class BrwtBuilder {
public:
    /// Gives the subtree of a node of the linkage, or nothing to have it built from the node's children.
    /// It must answer for every leaf, and is asked from left to right.
    using Source = std::function<std::optional<BrwtSubtree>(Linkage::Node)>;

    BrwtBuilder(const Linkage& linkage, std::uint32_t max_arity) : linkage_(linkage), max_arity_(max_arity) {}

    /// The result does not depend on which parts of it were built separately.
    [[nodiscard]] BrwtSubtree build(Linkage::Node node, const Source& source) const;

    /// The code that Brwt reads.
    [[nodiscard]] PanelCode finish(const BrwtSubtree& root, std::uint32_t panel_rows) const;

private:
    [[nodiscard]] BrwtSubtree join(std::vector<BrwtSubtree> parts) const;
    [[nodiscard]] PanelCode close(const BrwtSubtree& tree) const;

    const Linkage& linkage_;
    std::uint32_t max_arity_;
};

}  // namespace chromawalk::annotation
