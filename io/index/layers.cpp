#include "chromawalk/io/index/layers.hpp"

#include <algorithm>

#include "chromawalk/io/store/paged_dataset.hpp"

namespace chromawalk::io {
namespace {

/// Reads of a layer jump about, so it is loaded in parts of about two pages.
constexpr std::uint64_t loaded_part_bytes = 1U << 15;

BlockCache<bits::CodedBlocks> open_coded_blocks(const StoreReader& store, datasets::CodedNames names,
                                                std::uint64_t blocks, std::uint64_t most_bytes) {
    const PagedDataset codes(store, names.codes);
    const PagedDataset starts(store, names.starts);
    const unsigned width = bits::width_below(codes.size() + 1);
    if (Uint128{blocks + 1} * width != starts.size())
        throw store.damaged(fmt::format("/{} does not have the size that the file states", names.starts));
    const std::uint64_t block_bytes = codes.size() / 8 / std::max<std::uint64_t>(blocks, 1) + 8;
    const auto load = [codes, starts, width](Range some) {
        const bits::BitString packed = starts.read({some.begin * width, (some.end + 1) * width});
        const Range own{packed.read(0, width), packed.read(some.size() * width, width)};
        bits::CodedBlocks loaded{some.begin, codes.read(own), {}};
        loaded.starts.reserve(some.size() + 1);
        for (std::uint64_t block = 0; block <= some.size(); ++block)
            loaded.starts.push_back(packed.read(block * width, width) - own.begin);
        if (own.end < own.begin || !std::ranges::is_sorted(loaded.starts))
            throw Inconsistent("the codes of a layer are out of order");
        return loaded;
    };
    return {{blocks, bits::width_below(loaded_part_bytes / block_bytes)}, load, most_bytes};
}

}  // namespace

void require_counts(const IndexFile& file) {
    if (!file.layers().has_counts)
        throw Error("{}: this index has no counts (build it with --counts)", file.store().path());
}

void require_coordinates(const IndexFile& file) {
    if (!file.layers().has_coordinates)
        throw Error("{}: this index has no coordinates (build it with --coordinates)", file.store().path());
}

counts::Counts open_counts(const IndexFile& file, std::uint64_t most_bytes) {
    require_counts(file);
    const std::uint64_t tiles = divide_up(file.content().nodes(), counts::tile_nodes);
    return {file.content().labels, open_coded_blocks(file.store(), datasets::counts, tiles, most_bytes)};
}

coordinates::Coordinates open_coordinates(const IndexFile& file, std::uint64_t most_bytes) {
    require_coordinates(file);
    const IndexContent& content = file.content();
    const IndexLayers& layers = file.layers();
    const std::uint64_t blocks = divide_up(layers.letters, coordinates::block_positions);
    const std::uint64_t tiles = divide_up(content.nodes(), coordinates::tile_nodes);
    return {layers.letters,
            content.labels,
            {content.spec.k, content.nodes()},
            open_coded_blocks(file.store(), datasets::records, layers.records, most_bytes / 4),
            open_coded_blocks(file.store(), datasets::ways, blocks, most_bytes / 2),
            open_coded_blocks(file.store(), datasets::postings, tiles, most_bytes / 4)};
}

}  // namespace chromawalk::io
