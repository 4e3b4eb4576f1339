#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "chromawalk/core/annotation/label_set.hpp"
#include "chromawalk/core/narrow.hpp"

namespace chromawalk::annotation {

/// Lists of numbers, stored one after the other.
struct Lists {
    std::vector<std::uint32_t> bounds{0};
    std::vector<std::uint32_t> items;

    [[nodiscard]] std::uint32_t size() const { return static_cast<std::uint32_t>(bounds.size() - 1); }
    [[nodiscard]] std::span<const std::uint32_t> operator[](std::size_t index) const {
        return std::span(items).subspan(bounds[index], bounds[index + 1] - bounds[index]);
    }

    void add(LabelSet list) {
        list.for_each([&](Label label) { items.push_back(label); });
        bounds.push_back(narrow<std::uint32_t>(items.size()));
    }
};

}  // namespace chromawalk::annotation
