#include "chromawalk/mpi/index/build/layers/way_writer.hpp"

#include <array>
#include <span>
#include <utility>
#include <vector>

#include "chromawalk/core/coordinates/postings.hpp"
#include "chromawalk/core/radix_sort.hpp"
#include "chromawalk/io/index/layout.hpp"
#include "chromawalk/mpi/index/build/layers/relation_sharding.hpp"
#include "chromawalk/mpi/shuffle/slices.hpp"
#include "chromawalk/mpi/store/coded_pieces.hpp"

namespace chromawalk::mpi {
namespace {

using coordinates::BlockNumber;
using coordinates::Step;

struct Posting {
    std::uint32_t tile;
    BlockNumber block;

    [[nodiscard]] std::uint64_t key() const { return tile; }
};

/// A way keeps returning to the same few tiles. Most of those repeats are left out.
void push_postings(std::uint64_t block, std::span<const Step> steps, unsigned worker, Shuffle<Posting>& out) {
    std::array<std::uint64_t, 16> recent{};  // each plus 1
    for (const Step& step : steps) {
        for (Range tiles = coordinates::tiles_of(step.nodes()); !tiles.empty(); ++tiles.begin) {
            if (std::exchange(recent[tiles.begin % recent.size()], tiles.begin + 1) == tiles.begin + 1)
                continue;
            out.push(worker, {static_cast<std::uint32_t>(tiles.begin), static_cast<BlockNumber>(block)});
        }
    }
}

bits::CodedBlocks code_postings(Range tiles, std::vector<Posting> postings, coordinates::PostingCode code) {
    radix_sort(postings, [](const Posting& one) { return std::uint64_t{one.tile} << 32 | one.block; });
    bits::CodedBlocks coded;
    std::vector<BlockNumber> blocks;
    auto next = postings.begin();
    for (std::uint64_t tile = tiles.begin; tile < tiles.end; ++tile, blocks.clear()) {
        for (; next != postings.end() && next->tile == tile; ++next) {
            if (blocks.empty() || blocks.back() != next->block) blocks.push_back(next->block);
        }
        code.append(blocks, coded.code);
        coded.end_block();
    }
    return coded;
}

}  // namespace

WayWriter::WayWriter(Job& job, std::uint64_t letters, std::uint64_t steps)
    : job_(job),
      blocks_(divide_up(letters, coordinates::block_positions)),
      steps_(job, Sharding(job, blocks_, steps * sizeof(ByBlock))) {}

void WayWriter::add(const Step& step, const kmer::NodeMap& map, unsigned worker) {
    map.for_each(step.nodes(), [&](const kmer::NodeMap::Run& run) {
        const bool is_forward = run.is_palindrome || run.hit.strand == step.strand();
        const Step found =
            Step::of(step.at_nodes({run.hit.position, run.hit.end()}).position, run.hit.nodes(),
                     is_forward ? kmer::Strand::forward : kmer::Strand::reverse);
        found.positions().for_each_within(coordinates::block_positions, [&](Range some) {
            steps_.push(worker, {found.at_positions(some)});
        });
    });
}

void WayWriter::write(const index::Index& index, SharedFile& file) {
    const coordinates::WayCode code{index.graph.spec.k, index.node_count()};
    const Slices slices(job_, {&steps_});
    Shuffle<Posting> postings(
        job_, sharding_by_relations(job_, index, coordinates::tile_nodes, steps_.total_bytes() / 3));
    CodedPieces pieces(job_);
    slices.consume([&](const Slice& slice, unsigned worker) {
        std::vector<ByBlock> all = steps_.read(slice);
        radix_sort(all, [](const ByBlock& one) { return one.step.positions().begin; });
        bits::CodedBlocks coded;
        std::vector<Step> steps;
        auto next = all.begin();
        for (std::uint64_t block = slice.keys.begin; block < slice.keys.end; ++block, steps.clear()) {
            for (; next != all.end() && next->key() == block; ++next) steps.push_back(next->step);
            const std::span<const Step> joined = coordinates::join(steps);
            code.append(block, joined, coded.code);
            coded.end_block();
            push_postings(block, joined, worker, postings);
        }
        pieces.add(slice.index, coded);
    });
    pieces.write(file, io::datasets::ways.codes, io::datasets::ways.starts);

    Slices(job_, {&postings}).consume([&](const Slice& slice, unsigned) {
        pieces.add(slice.index, code_postings(slice.keys, postings.read(slice), {blocks_}));
    });
    pieces.write(file, io::datasets::postings.codes, io::datasets::postings.starts);
}

}  // namespace chromawalk::mpi
