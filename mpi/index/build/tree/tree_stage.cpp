#include "chromawalk/mpi/index/build/tree/tree_stage.hpp"

#include <algorithm>
#include <atomic>
#include <cstring>
#include <numeric>
#include <optional>
#include <utility>

#include "chromawalk/core/annotation/brwt_builder.hpp"
#include "chromawalk/mpi/runtime/messages.hpp"
#include "chromawalk/mpi/shuffle/slices.hpp"

namespace chromawalk::mpi {
namespace {

using annotation::BrwtSubtree;
using annotation::Label;
using annotation::Linkage;

/// The subtrees into which the linkage is cut. A unit of work is one subtree of one panel.
struct Cut {
    Cut(const Linkage& linkage, std::uint64_t wanted)
        : roots(linkage.cut(static_cast<std::uint32_t>(divide_up(linkage.label_count(), wanted)))),
          places(linkage.label_count()) {
        for (std::uint32_t subtree = 0; subtree < roots.size(); ++subtree) {
            std::uint32_t leaf = 0;
            for (const Label label : linkage.leaves(roots[subtree])) places[label] = {subtree, leaf++};
            leaf_counts.push_back(leaf);
        }
    }

    struct Place {
        std::uint32_t subtree;
        std::uint32_t leaf;
    };

    std::vector<Linkage::Node> roots;
    std::vector<Place> places;  // of each label
    std::vector<std::uint32_t> leaf_counts;
};

/// Calls `visit(panel, some of its blocks, worker)` for this rank's share of the blocks.
template <class Visit>
void for_each_part_of_panel(Job& job, const RowFile& rows, const std::vector<Range>& panels, Visit visit) {
    constexpr std::uint64_t task_blocks = 16;
    rows.for_each_of_share(job, task_blocks, [&](Range left, unsigned worker) {
        while (!left.empty()) {
            const auto panel = std::ranges::upper_bound(panels, left.begin, {}, &Range::end);
            const Range blocks{left.begin, std::min(left.end, panel->end)};
            visit(static_cast<std::size_t>(panel - panels.begin()), blocks, worker);
            left.begin = blocks.end;
        }
    });
}

/// Collective. Units differ widely: the rows of a panel are alike, and so are the labels of a subtree. Their
/// weights are estimated from every eighth label of the rows.
Sharding shard_units(Job& job, const RowFile& rows, const std::vector<Range>& panels, const Cut& cut) {
    constexpr unsigned stride = 8;
    std::vector<std::uint64_t> before(panels.size() * cut.roots.size() + 1);
    for_each_part_of_panel(job, rows, panels, [&](std::size_t panel, Range blocks, unsigned) {
        std::vector<std::uint64_t> weights(cut.roots.size());
        unsigned passed = 0;
        rows.for_each_chunk(blocks, [&](Range, const annotation::LabelSets& sets) {
            for (const annotation::LabelSet set : sets) {
                set.for_each([&](Label label) {
                    if (++passed % stride == 0) ++weights[cut.places[label].subtree];
                });
            }
        });
        for (std::size_t subtree = 0; subtree < weights.size(); ++subtree)
            std::atomic_ref(before[panel * weights.size() + subtree + 1]) += weights[subtree];
    });
    job.cluster.sum(before);
    std::inclusive_scan(before.begin(), before.end(), before.begin());
    return {job, before.size() - 1, 8 * stride * before.back(),
            [&](std::uint64_t unit) { return before[unit] + unit; }};
}

/// Sends the set bits to their units as (leaf, row in the panel) pairs, tagged so that rows arrive in order.
void send_columns(Job& job, const RowFile& rows, const std::vector<Range>& panels, const Cut& cut,
                  ParcelShuffle& columns) {
    constexpr std::size_t most_words = 1U << 11;
    for_each_part_of_panel(job, rows, panels, [&](std::size_t panel, Range blocks, unsigned worker) {
        std::vector<std::vector<std::uint32_t>> pairs(cut.roots.size());
        const auto send = [&](std::uint32_t subtree) {
            if (pairs[subtree].empty()) return;
            const std::uint64_t first = std::uint64_t{pairs[subtree][1]} << 32 | pairs[subtree][0];
            columns.push(worker, {panel * cut.roots.size() + subtree, first, pairs[subtree]});
            pairs[subtree].clear();
        };
        auto row = static_cast<std::uint32_t>((blocks.begin - panels[panel].begin) * block_rows);
        rows.for_each_chunk(blocks, [&](Range, const annotation::LabelSets& sets) {
            for (const annotation::LabelSet set : sets) {
                set.for_each([&](Label label) {
                    const auto [subtree, leaf] = cut.places[label];
                    // A parcel ends between two rows, so that its first row orders it.
                    if (pairs[subtree].size() >= most_words && pairs[subtree].back() != row) send(subtree);
                    pairs[subtree].push_back(leaf);
                    pairs[subtree].push_back(row);
                });
                ++row;
            }
        });
        for (std::uint32_t subtree = 0; subtree < cut.roots.size(); ++subtree) send(subtree);
    });
}

BrwtSubtree build_subtree(const annotation::BrwtBuilder& builder, const Linkage& linkage, const Cut& cut,
                          std::size_t subtree, std::span<const Parcel> parcels) {
    std::vector<std::uint32_t> sizes(cut.leaf_counts[subtree]);
    for (const Parcel& parcel : parcels) {
        for (std::size_t i = 0; i < parcel.words.size(); i += 2) ++sizes[parcel.words[i]];
    }
    std::vector<std::vector<std::uint32_t>> leaves(sizes.size());
    for (std::size_t leaf = 0; leaf < leaves.size(); ++leaf) leaves[leaf].reserve(sizes[leaf]);
    for (const Parcel& parcel : parcels) {
        for (std::size_t i = 0; i < parcel.words.size(); i += 2)
            leaves[parcel.words[i]].push_back(parcel.words[i + 1]);
    }
    return builder.build(cut.roots[subtree], [&](Linkage::Node node) -> std::optional<BrwtSubtree> {
        if (!linkage.is_leaf(node)) return std::nullopt;
        return BrwtSubtree{std::move(leaves[cut.places[node].leaf]), {}, node};
    });
}

std::vector<std::uint32_t> to_words(const BrwtSubtree& tree) {
    const std::string bytes = pack(tree);
    std::vector<std::uint32_t> words(divide_up(bytes.size(), sizeof(std::uint32_t)));
    std::memcpy(words.data(), bytes.data(), bytes.size());
    return words;
}

BrwtSubtree from_words(std::span<const std::uint32_t> words) {
    return unpack<BrwtSubtree>({reinterpret_cast<const char*>(words.data()), words.size_bytes()});
}

}  // namespace

void build_trees(Job& job, const RowFile& rows, const Linkage& linkage, std::uint32_t max_arity,
                 PanelPieces& out) {
    const std::size_t panels = out.panels().size();
    if (panels == 0) return;
    const std::uint64_t all_workers = std::uint64_t{job.cluster.size()} * job.workers.count();
    const Cut cut(linkage, std::clamp<std::uint64_t>(divide_up(8 * all_workers, panels), 8, 256));
    const annotation::BrwtBuilder builder(linkage, max_arity);
    const std::uint64_t bytes = 8 * rows.relations({0, rows.block_count()});

    ParcelShuffle columns(job, shard_units(job, rows, out.panels(), cut));
    send_columns(job, rows, out.panels(), cut, columns);

    ParcelShuffle subtrees(job, Sharding(job, panels, bytes));  // tagged with their place in the cut
    Slices(job, {&columns}, 2).consume([&](const Slice& slice, unsigned worker) {
        const Parcels parcels = columns.read(slice);
        for (std::uint64_t unit = slice.keys.begin; unit < slice.keys.end; ++unit) {
            const std::size_t subtree = unit % cut.roots.size();
            const BrwtSubtree tree = build_subtree(builder, linkage, cut, subtree, parcels.with_key(unit));
            subtrees.push(worker, {unit / cut.roots.size(), subtree, to_words(tree)});
        }
    });

    Slices(job, {&subtrees}, 2).consume([&](const Slice& slice, unsigned) {
        const Parcels parcels = subtrees.read(slice);
        auto next = parcels.begin();
        for (std::uint64_t panel = slice.keys.begin; panel < slice.keys.end; ++panel) {
            const BrwtSubtree root =
                builder.build(linkage.root(), [&](Linkage::Node node) -> std::optional<BrwtSubtree> {
                    if (node != cut.roots[next->tag]) return std::nullopt;
                    return from_words((next++)->words);
                });
            out.add(panel, builder.finish(
                               root, static_cast<std::uint32_t>(rows.rows_of(out.panels()[panel]).size())));
        }
    });
}

}  // namespace chromawalk::mpi
