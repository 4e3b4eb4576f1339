#pragma once

#include <cassert>
#include <cstdint>
#include <limits>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "chromawalk/core/range.hpp"

namespace chromawalk::graph {

/// Numbers distinct texts 0, 1, 2, ... in order of first sight. No text may hold a zero byte.
class Names {
public:
    static constexpr std::uint32_t absent = std::numeric_limits<std::uint32_t>::max();
    static constexpr std::uint32_t most = absent - 1;

    /// Takes over what packed() gave. Nothing if a name repeats or lacks its end.
    [[nodiscard]] static std::optional<Names> of_packed(std::string packed);

    /// Throws the Error for a name beyond the `most`.
    [[noreturn]] static void refuse_more();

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
    [[nodiscard]] std::string_view packed(Range numbers) const {
        assert(numbers.end <= size());
        return {text_.data() + starts_[numbers.begin], starts_[numbers.end] - starts_[numbers.begin]};
    }

private:
    struct [[gnu::packed]] Slot {
        std::uint64_t key = 0;
        std::uint32_t number = absent;
    };

    [[nodiscard]] std::size_t home_of(std::uint64_t key) const;
    [[nodiscard]] std::size_t first_with(std::uint64_t key) const;  // or else a free slot
    [[nodiscard]] std::size_t slot_of(std::uint64_t key, std::string_view name) const;
    void grow();

    std::string text_;
    std::vector<std::uint64_t> starts_{0};
    std::vector<Slot> slots_ = std::vector<Slot>(16);
};

/// Calls `take(name)` for each name of a text like Names::packed().
template <class Take>
void for_each_packed(std::string_view packed, Take take) {
    for (std::size_t end = 0; (end = packed.find('\0')) != std::string_view::npos;
         packed.remove_prefix(end + 1))
        take(packed.substr(0, end));
}

/// The decimal texts of `numbers`, packed.
[[nodiscard]] std::string packed_numerals(Range numbers);

}  // namespace chromawalk::graph
