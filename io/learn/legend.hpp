#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "chromawalk/core/graph/names.hpp"

// The colours of a plot, chosen to stay apart for readers with any of the three kinds of colour blindness.
namespace chromawalk::io {

struct LegendKey {
    std::string text;
    std::string_view colour;
    bool is_triangle = false;
    bool is_grey = false;  ///< It takes the points that no other key does.
    std::uint64_t points = 0;
};

struct Legend {
    std::vector<LegendKey> keys;  ///< Each has a point. None: all points look alike.
    std::vector<std::size_t> key_of_point;
};

/// The labels that points may have, whether or not they are in the plot.
struct LabelSizes {
    graph::Names names;
    std::vector<std::uint64_t> sizes;
};

/// Numbers in LabelSizes::names.
using PointLabels = std::vector<std::uint32_t>;

/// A point takes the first of its labels among `chosen`, or without those its commonest. A label's colour
/// follows from the names in `all`, and, only if they outnumber the colours, from which are commonest.
[[nodiscard]] Legend legend_of_labels(const LabelSizes& all, std::span<const PointLabels> points,
                                      std::span<const std::uint32_t> chosen = {});

/// A key for each power of two, from light to dark. Nothing stands for a point that has no degree.
[[nodiscard]] Legend legend_of_degrees(std::span<const std::optional<std::uint64_t>> degrees);

}  // namespace chromawalk::io
