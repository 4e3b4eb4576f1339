#include "chromawalk/core/query/tile_builder.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "chromawalk/core/narrow.hpp"
#include "chromawalk/core/radix_sort.hpp"

namespace chromawalk::query {

TileBuilder::TileBuilder(const index::Index& index)
    : index_(index), labels_(index.labels.label_count()), rows_(index), starts_(labels_) {}

void TileBuilder::build(std::span<const std::uint64_t> blocks, const std::function<bool(TileBlock)>& take) {
    const auto for_each_tile = [&](std::uint64_t block, auto visit) {
        const Range nodes = Range{0, index_.node_count()}.block(block, Tile::block_nodes);
        for (std::size_t tile = 0; tile < divide_up(nodes.size(), Tile::nodes); ++tile)
            visit(tile, nodes.block(tile, Tile::nodes));
    };
    std::vector<Range> tiles;
    for (const std::uint64_t block : blocks)
        for_each_tile(block, [&](std::size_t, Range nodes) { tiles.push_back(nodes); });
    rows_.start(std::move(tiles));

    for (const std::uint64_t block : blocks) {
        block_.assign(Tile::per_block, 0);
        for_each_tile(block, [&](std::size_t tile, Range nodes) {
            block_[tile] = narrow<std::uint32_t>(block_.size());
            add_tile(nodes);
        });
        if (!take({block, block_})) return;
    }
}

void TileBuilder::add_tile(Range nodes) {
    rows_.next();
    const annotation::LabelSet first = rows_.labels().view();
    if (first.is_bitmap()) {
        shared_.push_back(Interval::of(0, 0, Tile::nodes).word);
        bitmaps_.assign(first.words().begin(), first.words().end());
    } else {
        change(first.words(), 0);
    }
    while (rows_.nodes().end < nodes.end) {
        rows_.next();
        change(rows_.changes(), static_cast<unsigned>(rows_.nodes().begin - nodes.begin));
    }
    if (endings_.size() < started_.size()) endings_.resize(started_.size());
    Ending* next = endings_.data();
    for (const Label label : started_) {
        *next = {label, std::exchange(starts_[label], 0)};
        next += next->start != 0 ? 1 : 0;
    }
    started_.clear();
    end_intervals({endings_.data(), next}, Tile::nodes);
    write_tile();
}

// Without branches, which would be guessed wrong half the time.
void TileBuilder::change(std::span<const Label> labels, unsigned offset) {
    if (endings_.size() < labels.size()) endings_.resize(labels.size());
    started_.resize(started_.size() + labels.size());
    Ending* ending = endings_.data();
    Label* started = started_.data() + started_.size() - labels.size();
    const annotation::MutableLabelSet& present = rows_.labels();
    for (const Label label : labels) {
        const Start start = starts_[label];
        const unsigned ends = start != 0 ? 1 : 0;
        *ending = {label, start};
        *started = label;
        ending += ends;
        started += 1 - ends;
        starts_[label] = static_cast<Start>((2 * offset + (present.contains(label) ? 1 : 2)) & (ends - 1));
    }
    started_.resize(started - started_.data());
    end_intervals({endings_.data(), ending}, offset);
}

void TileBuilder::end_intervals(std::span<const Ending> endings, unsigned offset) {
    const auto interval_from = [offset](unsigned start) {
        const unsigned begin = (start - 1) / 2;
        return (start % 2 == 1 ? Interval::of(0, begin, offset) : Interval::of(0, offset, begin)).word;
    };
    const auto add_single = [&](Ending ending) {
        singles_.push_back(std::uint64_t{ending.label} << 16 | interval_from(ending.start));
    };
    const std::uint32_t words = annotation::bitmap_words(labels_);
    if (endings.size() <= words) {
        for (const Ending ending : endings) add_single(ending);
        return;
    }
    std::array<std::uint32_t, 2 * Tile::nodes + 1> sizes{};
    for (const Ending ending : endings) ++sizes[ending.start];
    std::array<std::uint32_t, 2 * Tile::nodes + 1> bitmap_ends{};
    for (const Ending ending : endings) {
        if (sizes[ending.start] <= words) {
            add_single(ending);
            continue;
        }
        std::uint32_t& end = bitmap_ends[ending.start];
        if (end == 0) {
            shared_.push_back(interval_from(ending.start));
            bitmaps_.resize(end = narrow<std::uint32_t>(bitmaps_.size() + words));
        }
        bitmaps_[end - words + ending.label / 32] |= 1U << ending.label % 32;
    }
}

void TileBuilder::write_tile() {
    const auto label_of = [](std::uint64_t single) { return single >> 16; };
    constexpr std::size_t few = 128;
    singles_.size() < few ? std::sort(singles_.begin(), singles_.end()) : radix_sort(singles_, label_of);

    block_.push_back(static_cast<std::uint32_t>(shared_.size()));
    for (std::uint64_t group = 1; group <= Tile::groups_of(labels_); ++group) {
        const auto end = std::ranges::lower_bound(singles_, group * Tile::group_labels, {}, label_of);
        block_.push_back(narrow<std::uint32_t>(end - singles_.begin()));
    }
    block_.insert(block_.end(), shared_.begin(), shared_.end());
    block_.resize(block_.size() + singles_.size());
    std::ranges::transform(singles_, block_.end() - std::ssize(singles_),
                           [](std::uint64_t single) { return static_cast<std::uint32_t>(single); });
    block_.insert(block_.end(), bitmaps_.begin(), bitmaps_.end());
    singles_.clear();
    shared_.clear();
    bitmaps_.clear();
}

}  // namespace chromawalk::query
