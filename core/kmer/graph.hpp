#pragma once

#include <optional>
#include <string>

#include "chromawalk/core/kmer/dictionary.hpp"
#include "chromawalk/core/kmer/paths.hpp"

namespace chromawalk::kmer {

/// Leads from k-mers to nodes, and back.
struct Graph {
    Paths paths;
    Bases text;
    std::optional<Dictionary> dictionary;  // a complete graph has neither this nor a text

    /// The sequence of consecutive `nodes` of `path`.
    [[nodiscard]] std::string spell(const Paths::Path& path, Range nodes) const {
        return paths.is_complete() ? letters_of(nodes.begin, paths.spec().k)
                                   : text.letters(paths.text_of(path, nodes));
    }
};

}  // namespace chromawalk::kmer
