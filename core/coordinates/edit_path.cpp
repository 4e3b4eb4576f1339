#include "chromawalk/core/coordinates/edit_path.hpp"

#include <algorithm>
#include <array>
#include <cassert>
#include <cstddef>
#include <vector>

#include "chromawalk/core/range.hpp"

namespace chromawalk::coordinates {
namespace {

/// The table of edit distances by Myers's bit-parallel algorithm: a row for each letter of the query, 64 in a
/// word. Neighbouring cells differ by at most one, and it is enough to keep where they rise.
class EditTable {
public:
    EditTable(std::string_view query, std::string_view target) : words_(divide_up(query.size(), 64)) {
        std::array<std::size_t, 256> mask_of{};  // by letter; 0 for those that the query lacks
        std::vector<std::uint64_t> masks(words_);
        for (std::size_t row = 0; row < query.size(); ++row) {
            std::size_t& first = mask_of[static_cast<unsigned char>(query[row])];
            if (first == 0) masks.resize((first = masks.size()) + words_);
            masks[first + row / 64] |= std::uint64_t{1} << row % 64;
        }
        std::vector<Steps> down(words_, {~std::uint64_t{0}, 0});
        rises_.reserve(words_ * target.size());
        bottom_.reserve(target.size());
        for (auto distance = static_cast<std::int64_t>(query.size()); const unsigned char letter : target) {
            Steps across{std::uint64_t{1} << 63, 0};  // the top row counts up
            for (std::size_t word = 0; word < words_; ++word) {
                across = advance(masks[mask_of[letter] + word], across, down[word]);
                rises_.push_back({down[word].rises, across.rises});
            }
            const std::size_t last = (query.size() - 1) % 64;
            distance +=
                static_cast<int>(across.rises >> last & 1) - static_cast<int>(across.falls >> last & 1);
            bottom_.push_back(distance);
        }
    }

    [[nodiscard]] std::size_t best_prefix() const {
        return std::ranges::min_element(bottom_) - bottom_.begin() + 1;
    }

    /// Of a best alignment of so many letters of each.
    [[nodiscard]] char last_operation(std::size_t rows, std::size_t columns) const {
        if (rows == 0 || columns == 0) return rows == 0 ? 'D' : 'I';
        const Rises cell = rises_[(columns - 1) * words_ + (rows - 1) / 64];
        const std::uint64_t bit = std::uint64_t{1} << (rows - 1) % 64;
        if ((cell.from_above & bit) != 0) return 'I';
        return (cell.from_left & bit) != 0 ? 'D' : 'M';
    }

private:
    struct Steps {
        std::uint64_t rises;
        std::uint64_t falls;
    };

    struct Rises {
        std::uint64_t from_above;
        std::uint64_t from_left;
    };

    /// Moves a word's steps `down` to the next column, and returns its steps across, given those `above` it.
    static Steps advance(std::uint64_t equal, Steps above, Steps& down) {
        const std::uint64_t vertical = equal | down.falls;
        equal |= above.falls >> 63;
        const std::uint64_t horizontal = (((equal & down.rises) + down.rises) ^ down.rises) | equal;
        const Steps across{down.falls | ~(horizontal | down.rises), down.rises & horizontal};
        const Steps shifted{across.rises << 1 | above.rises >> 63, across.falls << 1 | above.falls >> 63};
        down = {shifted.falls | ~(vertical | shifted.rises), shifted.rises & vertical};
        return across;
    }

    std::size_t words_;
    std::vector<Rises> rises_;          // column after column
    std::vector<std::int64_t> bottom_;  // the last row
};

}  // namespace

CigarRuns edit_path(std::string_view query, std::string_view target, TargetEnd end) {
    assert(!query.empty() && !target.empty());
    const EditTable table(query, target);
    CigarRuns runs;
    std::size_t columns = end == TargetEnd::free ? table.best_prefix() : target.size();
    for (std::size_t rows = query.size(); rows + columns > 0;) {
        const CigarRun step{table.last_operation(rows, columns), 1};
        append_cigar_run(runs, step);
        rows -= step.query_bases();
        columns -= step.target_bases();
    }
    std::reverse(runs.begin(), runs.end());
    return runs;
}

}  // namespace chromawalk::coordinates
