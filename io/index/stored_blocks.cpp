#include "chromawalk/io/index/stored_blocks.hpp"

#include <utility>

namespace chromawalk::io {
namespace {

void expect_size(const StoreReader& store, std::string_view name, std::uint64_t bits) {
    if (store.dataset(name).bits != bits)
        throw store.damaged(fmt::format("/{} does not have the size that the file states", name));
}

/// In a vector where a zero ends each group of ones, the position at which a group starts.
std::uint64_t start_of_group(const PagedDataset& vector, std::uint64_t group) {
    return group == 0 ? 0 : vector.select(false, group - 1) + 1;
}

}  // namespace

StoredSegments::StoredSegments(const StoreReader& store, datasets::SegmentNames names,
                               const bits::EliasFanoShape& shape)
    : shape_(shape), marks_(store, names.marks), lows_(store, names.lows) {
    expect_size(store, names.marks, shape.mark_bits());
    expect_size(store, names.lows, shape.low_bits());
}

bits::Segments StoredSegments::operator()(Range numbers) const {
    const Range highs{shape_.high(numbers.begin), shape_.high(numbers.end - 1)};
    const Range marks{start_of_group(marks_, highs.begin), highs.end == shape_.high(shape_.universe)
                                                               ? marks_.size()
                                                               : marks_.select(false, highs.end)};
    const Range starts{marks.begin - highs.begin, marks.end - highs.end};
    if (starts.end > shape_.count || (marks.end == marks_.size() && marks_.rank(marks.end) != shape_.count))
        throw Inconsistent("an Elias-Fano code does not describe {} segments", shape_.count);
    return {shape_, numbers, starts.begin, marks_.read(marks),
            lows_.read({starts.begin * shape_.low_width, starts.end * shape_.low_width})};
}

std::uint64_t StoredSegments::start_of(std::uint64_t index) const {
    if (index == shape_.count) return shape_.universe;
    const bits::BitString low = lows_.read({index * shape_.low_width, (index + 1) * shape_.low_width});
    return (marks_.select(true, index) - index) << shape_.low_width | low.read(0);
}

BlockCache<kmer::PathBlock>::Load stored_paths(const StoreReader& store, const IndexContent& content) {
    expect_size(store, datasets::text, 2 * content.text_size());
    return [text = PagedDataset(store, datasets::text), k = content.spec.k,
            starts = StoredSegments(store, datasets::path_starts, {content.text_size(), content.paths})](
               Range own) {
        const Range around = kmer::TextBlock::with_margins(own, text.size() / 2);
        kmer::PathBlock block{kmer::Bases(text.read({2 * around.begin, 2 * around.end})), starts(around)};
        for (std::uint64_t path = block.paths.find(own.begin); path <= block.paths.find(own.end - 1);
             ++path) {
            if (block.paths[path].size() < k) throw Inconsistent("a path is shorter than k");
        }
        return block;
    };
}

BlockCache<kmer::Dictionary>::Load stored_dictionary(const StoreReader& store,
                                                     const kmer::DictionaryShape& shape) {
    const PagedDataset bounds(store, datasets::bucket_bounds);
    expect_size(store, datasets::positions, (bounds.size() - shape.buckets) * shape.position_width);
    return [shape, bounds, positions = PagedDataset(store, datasets::positions)](Range buckets) {
        const Range own{start_of_group(bounds, buckets.begin), start_of_group(bounds, buckets.end)};
        const Range entries{own.begin - buckets.begin, own.end - buckets.end};
        return kmer::Dictionary(shape, buckets,
                                {bounds.read(own), positions.read({entries.begin * shape.position_width,
                                                                   entries.end * shape.position_width})});
    };
}

BlockCache<annotation::Successors>::Load stored_successors(const StoreReader& store, annotation::RowId rows) {
    expect_size(store, datasets::anchors, rows);
    return [rows, anchors = PagedDataset(store, datasets::anchors),
            turns = PagedDataset(store, datasets::turns),
            targets = PagedDataset(store, datasets::targets)](Range own) {
        const Range others{own.begin - anchors.rank(own.begin), own.end - anchors.rank(own.end)};
        annotation::SuccessorCode code{anchors.read(own), turns.read(others), bits::BitString()};
        if (targets.size() > 0) {
            const unsigned width = bits::width_below(rows);
            code.targets = targets.read({turns.rank(others.begin) * width, turns.rank(others.end) * width});
        }
        return annotation::Successors(std::move(code), own, rows);
    };
}

annotation::Panels::Read stored_panels(const StoreReader& store, const std::vector<PanelSize>& panels) {
    std::vector<PanelSize> before{{0, 0, 0, 0}};
    for (const PanelSize& size : panels) {
        const PanelSize last = before.back();
        before.push_back(
            {last.rows + size.rows, last.shape + size.shape, last.marks + size.marks, last.lows + size.lows});
    }
    expect_size(store, datasets::shape, before.back().shape);
    expect_size(store, datasets::marks, before.back().marks);
    expect_size(store, datasets::lows, before.back().lows);
    return [before = std::move(before), shape = PagedDataset(store, datasets::shape),
            marks = PagedDataset(store, datasets::marks),
            lows = PagedDataset(store, datasets::lows)](std::size_t panel) {
        const PanelSize& from = before[panel];
        const PanelSize& to = before[panel + 1];
        return annotation::PanelCode{shape.read({from.shape, to.shape}),
                                     {marks.read({from.marks, to.marks}), lows.read({from.lows, to.lows})}};
    };
}

}  // namespace chromawalk::io
