#include "chromawalk/mpi/index/query/tile_supply.hpp"

#include <algorithm>
#include <array>
#include <atomic>

#include "chromawalk/core/numbering.hpp"
#include "chromawalk/mpi/runtime/collectives.hpp"

namespace chromawalk::mpi {
namespace {

using query::Tile;

template <class Visit>
void for_each_block(const kmer::Hit& hit, Visit visit) {
    for (auto block = hit.lowest / Tile::block_nodes; block <= (hit.nodes().end - 1) / Tile::block_nodes;
         ++block)
        visit(block);
}

std::vector<std::uint64_t> sorted(std::vector<std::uint64_t> blocks) {
    std::ranges::sort(blocks);
    return blocks;
}

/// The first row of one of `parts` ranges of about equal size. A range may start within a panel, which both
/// neighbours then hold, so that ranks share the work even where they outnumber the panels.
annotation::RowId first_row(std::span<const io::PanelSize> panels, unsigned part, unsigned parts) {
    const auto bytes_of = [](const io::PanelSize& panel) { return panel.loaded_bytes() + 4 * panel.rows; };
    std::uint64_t total = 0;
    for (const io::PanelSize& panel : panels) total += bytes_of(panel);
    std::uint64_t bytes = Range{0, total}.part(part, parts).begin;
    annotation::RowId row = 0;
    for (const io::PanelSize& panel : panels) {
        if (bytes < bytes_of(panel)) return row + panel.rows * bytes / bytes_of(panel);
        bytes -= bytes_of(panel);
        row += panel.rows;
    }
    return row;
}

/// Collective. Of each rank.
std::vector<std::uint64_t> first_blocks(Cluster& cluster, const io::IndexFile& file) {
    const std::array row{first_row(file.load_panel_sizes(), cluster.rank(), cluster.size())};
    return cluster.all_gather(divide_up(file.first_nodes(row).front(), Tile::block_nodes));
}

}  // namespace

TileSupply::TileSupply(Job& job, const io::IndexFile& file, const index::Index& index, const QueryPlan& plan)
    : job_(job),
      own_bytes_(plan.tile_bytes - plan.fetched_bytes),
      spill_(job, own_bytes_ / 4),
      decoded_{query::TileCache(file.content().labels), own_bytes_},
      block_bytes_(256 + std::uint64_t{file.content().labels}) {
    while (builders_.size() < job.workers.count()) builders_.emplace_back(index);
    if (plan.fetched_bytes > 0)
        fetched_.emplace(Store{query::TileCache(file.content().labels), plan.fetched_bytes});
    if (plan.shards) first_of_rank_ = first_blocks(job.cluster, file);
}

std::size_t TileSupply::owner_of(std::uint64_t block) const {
    constexpr std::uint64_t neighbours = 32;  // which share much of their decoding
    if (first_of_rank_.empty()) return block / neighbours % job_.cluster.size();
    return std::ranges::upper_bound(first_of_rank_, block) - first_of_rank_.begin() - 1;
}

/// Works in waves: pins the blocks of as many hits as there is room for, gets those that are missing, and
/// starts again after the last hit that was complete. The first hit is taken whatever its size.
std::size_t TileSupply::admit(std::span<const kmer::Hit> hits) {
    Store& store = fetched_ ? *fetched_ : decoded_;
    store.cache.unpin_all();
    Numbering<std::uint64_t> missing;
    for (std::size_t admitted = 0;; missing.reset(missing.size())) {
        const std::uint64_t wave = store.wave_bytes() / block_bytes_ + 1;
        const auto has_room = [&] {
            return missing.size() < wave &&
                   store.cache.pinned_bytes() + store.wave_bytes() < store.most_bytes;
        };
        std::size_t hit = admitted;
        for (; hit < hits.size() && (hit == 0 || has_room()); ++hit) {
            for_each_block(hits[hit], [&](std::uint64_t block) {
                if (!store.cache.pin(block)) missing.insert(block);
            });
            if (missing.size() == 0) admitted = hit + 1;
        }
        if ((fetched_ ? job_.cluster.max(missing.size()) : missing.size()) == 0) return admitted;

        const Blocks wanted = sorted(missing.keys());
        if (!fetched_ && hit < hits.size() && !spill_.is_full() &&
            !std::ranges::all_of(wanted, [&](std::uint64_t block) { return spill_.has(block); })) {
            decode_ahead(hits);
            admitted = 0;
            continue;
        }
        const std::uint64_t bytes = store.cache.pinned_bytes();
        if (fetched_) {
            fetch(wanted);
        } else {
            decode(wanted);
        }
        const auto gained =
            std::ranges::count_if(wanted, [&](auto block) { return !store.cache.block(block).empty(); });
        if (gained > 0) block_bytes_ = (store.cache.pinned_bytes() - bytes) / gained + 1;
    }
}

/// Decoding costs least in the order of the rows. So where the tiles take several waves, all go through the
/// cache once in that order, and come back from the spill in the order of the reads. Unpins all.
void TileSupply::decode_ahead(std::span<const kmer::Hit> hits) {
    Numbering<std::uint64_t> missing;
    for (const kmer::Hit& hit : hits) {
        for_each_block(hit, [&](std::uint64_t block) {
            if (!is_decoded(block)) missing.insert(block);
        });
    }
    for (Blocks left = sorted(missing.keys()); !left.empty() && !spill_.is_full();) {
        decoded_.cache.unpin_all();
        decode(left);
        std::erase_if(left, [&](std::uint64_t block) { return is_decoded(block); });
    }
    decoded_.cache.unpin_all();
}

/// Of the ascending `wanted`, which are not in the cache: all that a wave holds, and one at least.
void TileSupply::decode(const Blocks& wanted) {
    decoded_.most_bytes = own_bytes_ - std::min(spill_.memory(), own_bytes_ / 2);
    decoded_.cache.shrink_to(decoded_.most_bytes - decoded_.wave_bytes(),
                             [&](const query::TileBlock& block) { spill_.add(block); });
    const std::size_t task_blocks =
        std::clamp<std::size_t>(wanted.size() / (4 * job_.workers.count()), 1, 1024);
    std::vector<std::vector<query::TileBlock>> built(divide_up(wanted.size(), task_blocks));
    std::atomic<std::uint64_t> bytes = 0;
    job_.workers.for_each(built.size(), [&](std::size_t task, unsigned worker) {
        const auto take = [&](query::TileBlock block) {
            return (bytes += 4 * built[task].emplace_back(std::move(block)).words.size()) <=
                   decoded_.wave_bytes();
        };
        const Range own = Range{0, wanted.size()}.block(task, task_blocks);
        Blocks unknown;
        for (const std::uint64_t block : std::span(wanted).subspan(own.begin, own.size())) {
            if (bytes > decoded_.wave_bytes()) return;
            if (spill_.has(block)) {
                take(spill_.read(block));
            } else {
                unknown.push_back(block);
            }
        }
        builders_[worker].build(unknown, take);
    });
    for (std::vector<query::TileBlock>& blocks : built) {
        for (query::TileBlock& block : blocks) decoded_.cache.insert(std::move(block));
    }
}

/// Collective. Each rank answers with about a wave of blocks; what is left out is asked for again.
/// An answer has, for each block: its index in the request, its number of words, and those.
void TileSupply::fetch(const Blocks& wanted) {
    Cluster& cluster = job_.cluster;
    PerRank<std::uint64_t> own(cluster.size());
    for (const std::uint64_t block : wanted) own[owner_of(block)].push_back(block);
    const PerRank<std::uint64_t> requests = alltoallv(cluster, own);

    decoded_.cache.unpin_all();
    Blocks missing;
    for (const Blocks& request : requests)
        std::ranges::copy_if(request, std::back_inserter(missing),
                             [&](auto block) { return !decoded_.cache.pin(block); });
    std::ranges::sort(missing);
    missing.erase(std::unique(missing.begin(), missing.end()), missing.end());
    if (decoded_.cache.pinned_bytes() + decoded_.wave_bytes() < decoded_.most_bytes ||
        decoded_.cache.pinned_bytes() == 0)
        decode(missing);

    PerRank<std::uint32_t> answers(cluster.size());
    const std::uint64_t most_words = fetched_->wave_bytes() / 4 / cluster.size();
    for (unsigned rank = 0; rank < cluster.size(); ++rank) {
        for (std::uint32_t index = 0; index < requests[rank].size() && answers[rank].size() <= most_words;
             ++index) {
            const std::span<const std::uint32_t> words = decoded_.cache.block(requests[rank][index]);
            if (words.empty()) continue;
            answers[rank].insert(answers[rank].end(), {index, static_cast<std::uint32_t>(words.size())});
            answers[rank].insert(answers[rank].end(), words.begin(), words.end());
        }
    }
    fetched_->cache.shrink_to(fetched_->most_bytes - fetched_->wave_bytes());
    answers = alltoallv(cluster, std::move(answers));
    for (unsigned rank = 0; rank < cluster.size(); ++rank) {
        for (auto next = answers[rank].begin(); next != answers[rank].end(); next += 2 + next[1])
            fetched_->cache.insert({own[rank][next[0]], {next + 2, next + 2 + next[1]}});
    }
}

}  // namespace chromawalk::mpi
