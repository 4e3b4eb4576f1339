#include "chromawalk/mpi/index/build/graph/node_order.hpp"

#include <algorithm>
#include <cassert>
#include <numeric>
#include <stdexcept>
#include <vector>

#include "chromawalk/core/numbering.hpp"
#include "chromawalk/mpi/index/build/graph/path_ranking.hpp"
#include "chromawalk/mpi/shuffle/slices.hpp"

namespace chromawalk::mpi {
namespace {

using compaction::Fragment;
using compaction::LabelledRun;

/// An open end, on its way to meet the other that has its k-mer.
template <class Word>
struct Border {
    Word kmer;
    End end;

    [[nodiscard]] std::uint64_t key() const { return mix(kmer) >> 32; }
};

/// A fragment that was drawn for the sample by which nodes are sharded.
struct Drawn {
    End start;
    std::uint64_t times;

    [[nodiscard]] std::uint64_t key() const { return block_of(start); }
};

/// Calls `visit(its start, fragment)` for each of some blocks.
template <class Visit>
void for_each_fragment(const BlockFiles& fragments, Range blocks, Visit visit) {
    for (const BlockFiles::Block& block : fragments.directory(blocks)) {
        std::uint64_t index = 0;
        Fragment::for_each(fragments.read(block),
                           [&](Fragment fragment) { visit(start_of(blocks.begin, index++), fragment); });
        ++blocks.begin;
    }
}

/// The path runs so that its leader reads as its representative, or, if that is a palindrome, starts the
/// path.
template <class Word>
Stretch stretch_of(Fragment fragment, const compaction::RunBases& bases, kmer::KmerSpec spec) {
    const Word leader = bases.word<Word>(fragment.leader(), spec.k);
    const Word reverse = kmer::reverse_complement(leader, spec.k);
    const bool is_reversed = spec.canonical && (reverse == leader ? fragment.leader() > 0 : reverse < leader);
    return {fragment.run().kmers() - 1, fragment.leader(), is_reversed, mix(is_reversed ? reverse : leader),
            fragment.order()};
}

/// The two ends that report one k-mer become neighbours.
template <class Word>
void match_borders(Job& job, Shuffle<Border<Word>>& borders, Shuffle<Link>& links) {
    Slices(job, {&borders}).consume([&](const Slice& slice, unsigned worker) {
        const std::vector<Border<Word>> all = borders.read(slice);
        Numbering<Word> kmers(all.size() / 2);
        std::vector<End> first_ends;
        for (const Border<Word>& border : all) {
            const std::uint32_t number = kmers.insert(border.kmer);
            if (number == first_ends.size()) {
                first_ends.push_back(border.end);
            } else {
                links.push(worker, {first_ends[number], border.end});
                links.push(worker, {border.end, first_ends[number]});
            }
        }
        if (2 * first_ends.size() != all.size())
            throw std::logic_error("a k-mer between two fragments is in just one");
    });
}

template <class Word>
PlacedPaths place_fragments(Job& job, const BlockFiles& fragments, kmer::KmerSpec spec,
                            Shuffle<Drawn>& drawn) {
    constexpr std::uint64_t task_blocks = 8;
    Shuffle<Element> elements(job, drawn.sharding());
    Shuffle<Link> links(job, drawn.sharding());
    Shuffle<Border<Word>> borders(job, Sharding(job, std::uint64_t{1} << 32, fragments.bytes()));
    job.for_each_of_share(divide_up(fragments.size(), task_blocks), [&](std::size_t task, unsigned worker) {
        SystematicSampler sampler(job, fragments.bytes(), task);
        for_each_fragment(
            fragments, Range{0, fragments.size()}.block(task, task_blocks),
            [&](End start, Fragment fragment) {
                const LabelledRun run = fragment.run();
                const compaction::RunBases bases = run.bases();
                elements.push(worker, {start, {no_end, no_end}, stretch_of<Word>(fragment, bases, spec)});
                for (const unsigned side : {0U, 1U}) {
                    if (!run.is_open(side)) continue;
                    borders.push(worker,
                                 {spec.representative(bases.word<Word>(side * (run.kmers() - 1), spec.k)),
                                  start | side});
                }
                if (const std::uint64_t times = sampler.draws(fragment.bytes()); times > 0)
                    drawn.push(worker, {start, times});
            });
    });
    match_borders(job, borders, links);
    return place_on_paths(job, fragments.size(), elements, links);
}

/// The placements of a slice's fragments.
class Placements {
public:
    Placements(const Shuffle<Placement>& shuffle, const Slice& slice)
        : first_block_(slice.keys.begin), firsts_(slice.keys.size() + 1) {
        const std::vector<Placement> unsorted = shuffle.read(slice);
        for (const Placement& place : unsorted) ++firsts_[place.key() - first_block_];
        std::exclusive_scan(firsts_.begin(), firsts_.end(), firsts_.begin(), std::size_t{0});
        sorted_.resize(unsorted.size());
        for (const Placement& place : unsorted) sorted_[index_of(place.left_end)] = place;
    }

    [[nodiscard]] const Placement& of(End start) const { return sorted_[index_of(start)]; }

private:
    [[nodiscard]] std::size_t index_of(End end) const {
        return firsts_[block_of(end) - first_block_] + end / 2 % compaction::block_fragments;
    }

    std::uint64_t first_block_;
    std::vector<std::size_t> firsts_;
    std::vector<Placement> sorted_;
};

/// A fragment leaves its first k-mer to the one before it. One of a cycle is sent twice if the cut goes
/// through it.
void send_run(LabelledRun run, const Placement& place, unsigned worker, RunShuffle<AtNode>& out) {
    const unsigned left = side_of(place.left_end);
    for (std::uint64_t first = run.is_open(left) ? 1 : 0; first < run.kmers();) {
        const kmer::NodeId node = place.node_at(first);
        assert(node <= bits::low_mask(48));
        const std::uint64_t count = std::min(run.kmers() - first, place.path.end - node);
        out.push(worker,
                 {node & bits::low_mask(48), first & 127, count & 127, left & 1, node == place.path.begin},
                 run);
        first += count;
    }
}

void send_marks(Fragment fragment, const Placement& place, kmer::KmerSpec spec, unsigned worker,
                Shuffle<EdgeEnd>& out) {
    using Kind = Fragment::Mark::Kind;
    const bool is_reversed = side_of(place.left_end) == 1;
    for (unsigned i = 0; i < fragment.mark_count(); ++i) {
        const auto [index, kind, letter] = fragment.mark(i);
        if (kind == (is_reversed ? Kind::leaves_forwards : Kind::leaves_backwards)) continue;
        auto kmer = fragment.run().bases().word<Uint128>(index, spec.k);
        if (is_reversed) kmer = kmer::reverse_complement(kmer, spec.k);
        if (kind != Kind::is_target) kmer = kmer >> 2 | Uint128{letter} << (2 * spec.k - 2);
        out.push(worker,
                 {spec.representative(kmer), place.node_at(is_reversed ? place.length - index : index),
                  kind == Kind::is_target});
    }
}

}  // namespace

std::unique_ptr<NodeOrder> order_by_node(Job& job, const BlockFiles& fragments, kmer::KmerSpec spec) {
    Shuffle<Drawn> drawn(job, Sharding(job, fragments.size(), 2 * fragments.bytes()));
    PlacedPaths placed =
        spec.with_word([&]<class Word>(Word) { return place_fragments<Word>(job, fragments, spec, drawn); });

    const Slices slices(job, {placed.placements.get(), &drawn});
    std::vector<std::vector<std::uint64_t>> sample(job.workers.count());
    slices.for_each([&](const Slice& slice, unsigned worker) {
        const Placements places(*placed.placements, slice);
        for (const auto [start, times] : drawn.read(slice))
            sample[worker].insert(sample[worker].end(), times, places.of(start).node_at(0));
    });

    auto order = std::make_unique<NodeOrder>(
        job, Sharding(job, placed.nodes, fragments.bytes(), gather_sample(job, sample)), placed.nodes);
    Shuffle<EdgeEnd> edge_ends(job, Sharding(job, EdgeEnd::keys, fragments.bytes()));
    slices.consume([&](const Slice& slice, unsigned worker) {
        const Placements places(*placed.placements, slice);
        for_each_fragment(fragments, slice.keys, [&](End start, Fragment fragment) {
            send_run(fragment.run(), places.of(start), worker, order->runs);
            send_marks(fragment, places.of(start), spec, worker, edge_ends);
        });
    });
    join_edge_ends(job, edge_ends, order->last_edges);
    return order;
}

}  // namespace chromawalk::mpi
