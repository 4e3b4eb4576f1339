#include "chromawalk/core/cohort/sketch.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <map>
#include <numeric>
#include <utility>

#include "chromawalk/core/hash.hpp"

namespace chromawalk::cohort {

using annotation::Label;

void Sketch::set_row(std::size_t row, annotation::LabelSet labels) {
    labels.for_each(
        [&](Label label) { words_[words_per_label * label + row / 64] |= std::uint64_t{1} << row % 64; });
}

unsigned Sketch::distance(Label first, Label second) const {
    unsigned rows = 0;
    for (std::size_t word = 0; word < words_per_label; ++word)
        rows +=
            std::popcount(words_[words_per_label * first + word] ^ words_[words_per_label * second + word]);
    return rows;
}

// Goes on to the nearest sample that is left.
std::vector<std::uint32_t> Sketch::nearest_neighbour_order(std::span<const Label> samples) const {
    constexpr std::size_t most_candidates = 4096;  // so that the time is linear in a large cohort
    std::vector<std::uint32_t> order(samples.size());
    std::iota(order.begin(), order.end(), 0U);
    for (std::size_t next = 1; next < order.size(); ++next) {
        std::pair nearest(~0U, next);
        for (std::size_t at = next; at < std::min(order.size(), next + most_candidates); ++at)
            nearest = std::min(nearest, {distance(samples[order[next - 1]], samples[order[at]]), at});
        std::swap(order[next], order[nearest.second]);
    }
    return order;
}

// The seeding of k-means++: the next is drawn by its squared distance from the nearest before it.
std::vector<Sketch::Representative> Sketch::representatives(std::size_t most) const {
    const auto labels = static_cast<Label>(words_.size() / words_per_label);
    std::vector<Label> nearest(labels);
    std::iota(nearest.begin(), nearest.end(), 0U);
    std::vector<std::uint64_t> squares(labels, ~std::uint64_t{0});
    std::vector<std::uint64_t> sums(labels);
    Label drawn = 0;
    for (std::size_t round = 0; labels > most && round < most; ++round) {
        for (Label label = 0; label < labels; ++label) {
            const std::uint64_t rows = distance(label, drawn);
            if (rows * rows >= squares[label]) continue;
            squares[label] = rows * rows;
            nearest[label] = drawn;
        }
        std::partial_sum(squares.begin(), squares.end(), sums.begin());
        if (sums.back() == 0) break;
        drawn =
            static_cast<Label>(std::ranges::upper_bound(sums, scale(mix(round), sums.back())) - sums.begin());
    }

    std::map<Label, std::uint32_t> members;
    for (const Label label : nearest) ++members[label];
    std::vector<Representative> found;
    found.reserve(members.size());
    for (const auto& [label, count] : members) found.push_back({label, count});
    return found;
}

void RowSample::offer(annotation::RowId row, std::uint32_t carriers, Label labels) {
    const std::uint32_t minor = std::min(carriers, labels - carriers);
    if (minor > 0) offer({static_cast<double>(mix(row)) / std::sqrt(minor), row});
}

void RowSample::offer(Draw draw) {
    if (heap_.size() == Sketch::most_rows) {
        if (heap_.front() < draw) return;
        std::ranges::pop_heap(heap_);
        heap_.pop_back();
    }
    heap_.push_back(draw);
    std::ranges::push_heap(heap_);
}

}  // namespace chromawalk::cohort
