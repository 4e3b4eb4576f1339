#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "chromawalk/core/annotation/lists.hpp"

namespace chromawalk::annotation {

/// The labels that a matrix has found for some rows, which it knows by their tags.
class Relations {
public:
    /// Starts anew. Past `most` relations, the result is cut.
    void clear(std::uint64_t most) {
        tags_.clear();
        columns_.clear();
        most_ = most;
    }

    /// Whoever adds to it may then stop.
    [[nodiscard]] bool is_cut() const { return tags_.size() > most_; }

    void add(std::span<const std::uint32_t> tags, Label label) {
        if (tags.empty()) return;
        tags_.insert(tags_.end(), tags.begin(), tags.end());
        columns_.push_back({label, static_cast<std::uint32_t>(tags.size())});
    }

    void add(std::uint32_t tag, Label label) { add({&tag, 1}, label); }

    /// Makes a list of labels for each tag below `tags`.
    void group_by_tag(std::size_t tags, Lists& lists) const;

private:
    struct Column {
        Label label;
        std::uint32_t size;
    };

    std::vector<std::uint32_t> tags_;  // column after column
    std::vector<Column> columns_;
    std::uint64_t most_ = 0;
};

}  // namespace chromawalk::annotation
