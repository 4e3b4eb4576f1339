#pragma once

#include <cassert>
#include <cstdint>
#include <limits>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace chromawalk::graph {

/// Numbers distinct texts 0, 1, 2, ... in order of first sight. No text may hold a zero byte.
class Names {
public:
    static constexpr std::uint32_t absent = std::numeric_limits<std::uint32_t>::max();

    /// The name's number, which equals the former size() if the name is new.
    std::uint32_t insert(std::string_view name);

    /// Inserts each name of what packed() gave, and returns their numbers.
    std::vector<std::uint32_t> insert_packed(std::string_view packed);

    [[nodiscard]] std::uint32_t find(std::string_view name) const;

    /// Like find() on each, with the cache misses overlapped.
    [[nodiscard]] std::vector<std::uint32_t> find_all(std::span<const std::string_view> names) const;

    [[nodiscard]] std::string_view operator[](std::uint32_t number) const {
        assert(number < size());
        return {text_.data() + starts_[number], starts_[number + 1] - starts_[number] - 1};
    }
    [[nodiscard]] std::uint32_t size() const { return static_cast<std::uint32_t>(starts_.size() - 1); }
    [[nodiscard]] bool empty() const { return text_.empty(); }

    /// All names in order, each with a zero byte after it.
    [[nodiscard]] const std::string& packed() const { return text_; }

private:
    struct [[gnu::packed]] Slot {
        std::uint64_t key = 0;
        std::uint32_t number = absent;
    };

    [[nodiscard]] std::size_t home_of(std::uint64_t key) const;
    [[nodiscard]] std::size_t slot_of(std::uint64_t key, std::string_view name) const;
    void grow();

    std::string text_;
    std::vector<std::uint64_t> starts_{0};
    std::vector<Slot> slots_ = std::vector<Slot>(16);
};

}  // namespace chromawalk::graph
