#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "chromawalk/core/annotation/label_set.hpp"

namespace chromawalk::cohort {

/// Which of a sample of rows each label has: enough to tell roughly which labels are relatives.
class Sketch {
public:
    static constexpr std::size_t words_per_label = 32;
    static constexpr std::size_t most_rows = 64 * words_per_label;

    /// A label that stands for those nearest to it.
    struct Representative {
        annotation::Label label;
        std::uint32_t members;  ///< With itself.
    };

    explicit Sketch(annotation::Label labels) : words_(words_per_label * labels) {}

    [[nodiscard]] static std::uint64_t bytes_for(annotation::Label labels) {
        return std::uint64_t{labels} * (8 * words_per_label + 16);
    }

    /// Threads may set rows at once that differ in `row` / 64.
    void set_row(std::size_t row, annotation::LabelSet labels);

    [[nodiscard]] std::span<std::uint64_t> words() { return words_; }

    /// An order of the places of `samples` in which relatives stand side by side.
    [[nodiscard]] std::vector<std::uint32_t> nearest_neighbour_order(
        std::span<const annotation::Label> samples) const;

    /// All labels if they are at most `most`, else up to so many that lie far apart. Ascending.
    [[nodiscard]] std::vector<Representative> representatives(std::size_t most) const;

private:
    [[nodiscard]] unsigned distance(annotation::Label first, annotation::Label second) const;

    std::vector<std::uint64_t> words_;
};

/// Draws the rows of a sketch, whatever the order in which they are offered. Most rows belong to a few labels
/// and say little of the others, so a row's chance grows with the labels that it splits off.
class RowSample {
public:
    struct Draw {
        double priority;  ///< The lowest are kept.
        annotation::RowId row;

        friend auto operator<=>(const Draw&, const Draw&) = default;
    };

    void offer(annotation::RowId row, std::uint32_t carriers, annotation::Label labels);
    void offer(Draw draw);

    /// In no order.
    [[nodiscard]] const std::vector<Draw>& draws() const { return heap_; }

private:
    std::vector<Draw> heap_;
};

}  // namespace chromawalk::cohort
