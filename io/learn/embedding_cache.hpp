#pragma once

#include <optional>
#include <string>

#include "chromawalk/core/learn/embed/trainer.hpp"
#include "chromawalk/io/system/log.hpp"

namespace chromawalk::io {

/// The options that ask for `plan`, but for its seed.
[[nodiscard]] std::string spell_options(const learn::EmbeddingPlan& plan);

/// The place in a folder for the embedding of one graph under one plan. Its name is a hash of the graph's
/// content, the plan and the program's version. Runs may share a folder.
class CacheEntry {
public:
    /// Makes the folder. `graph` must outlive the entry.
    CacheEntry(const std::string& folder, const graph::Graph& graph, const learn::EmbeddingPlan& plan);

    [[nodiscard]] const std::string& path() const { return path_; }

    /// A damaged file counts as absent, with a warning.
    [[nodiscard]] std::optional<learn::Matrix> find(Log& log) const;
    void store(const learn::Matrix& embedding) const;

private:
    const graph::Names& names_;
    learn::EmbeddingPlan plan_;
    std::string path_;
};

}  // namespace chromawalk::io
