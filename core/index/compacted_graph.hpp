#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "chromawalk/core/index/index.hpp"

namespace chromawalk::index {

/// The maximal unitigs of an index's k-mers, and the overlaps of k - 1 bases between them.
struct CompactedGraph {
    /// The end of `from` overlaps the start of `to`; each is reverse complemented if its flag says so.
    /// A link and its reverse complement are listed once.
    struct Link {
        std::uint64_t from;
        bool from_reverse;
        std::uint64_t to;
        bool to_reverse;
    };

    std::vector<std::string> unitigs;  // unitig i is named i + 1 in files
    std::vector<Link> links;
};

/// Of the k-mers that have `label`, or of all.
[[nodiscard]] CompactedGraph compact(const Index& index,
                                     std::optional<annotation::Label> label = std::nullopt);

}  // namespace chromawalk::index
