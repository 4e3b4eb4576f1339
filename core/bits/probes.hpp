#pragma once

#include <cstdint>
#include <cstring>
#include <span>
#include <vector>

namespace chromawalk::bits {

/// Ascending positions in a subset's universe, each with a tag that the caller uses to recognise it. They are
/// held as runs, so that a subset can answer for a run by listing its members in it.
class Probes {
public:
    struct Run {
        std::uint32_t begin;
        std::uint32_t end;
        std::uint32_t first;  // among the tags
    };

    [[nodiscard]] bool empty() const { return size_ == 0; }
    [[nodiscard]] std::span<const Run> runs() const { return runs_; }
    [[nodiscard]] std::span<const std::uint32_t> tags() const { return {tags_.data(), size_}; }

    /// Starts anew, with room for `most`.
    void clear(std::size_t most) {
        if (tags_.size() < most + padding) tags_.resize(most + padding);
        runs_.clear();
        size_ = 0;
    }

    /// Where the next tags are written, before add_run().
    [[nodiscard]] std::uint32_t* next_tags() { return tags_.data() + size_; }
    [[nodiscard]] const std::uint32_t* tags_end() const { return tags_.data() + tags_.size() - padding; }

    /// From the tags of one to the next tags of another, in whole vectors. Returns the end.
    [[nodiscard]] static std::uint32_t* copy_tags(const std::uint32_t* from, std::size_t count,
                                                  std::uint32_t* to) {
        for (std::size_t at = 0; at < count; at += padding)
            std::memcpy(to + at, from + at, padding * sizeof *to);
        return to + count;
    }

    /// Adds the positions from `begin` on, one for each tag written up to `written`.
    void add_run(std::uint64_t begin, const std::uint32_t* written) {
        const auto count = static_cast<std::uint32_t>(written - next_tags());
        const auto first = static_cast<std::uint32_t>(begin);
        if (count == 0) return;
        if (runs_.empty() || runs_.back().end != first) runs_.push_back({first, first, size_});
        runs_.back().end += count;
        size_ += count;
    }

    void add(std::uint64_t position, std::uint32_t tag) {
        *next_tags() = tag;
        add_run(position, next_tags() + 1);
    }

    /// Calls `visit(position, tag)` for each, while that returns true.
    template <class Visit>
    void for_each_while(Visit visit) const {
        for (const Run run : runs_) {
            for (std::uint32_t position = run.begin; position < run.end; ++position) {
                if (!visit(position, tags_[run.first + position - run.begin])) return;
            }
        }
    }

private:
    static constexpr std::size_t padding = 8;

    std::vector<Run> runs_;
    std::vector<std::uint32_t> tags_;
    std::uint32_t size_ = 0;
};

}  // namespace chromawalk::bits
