#include "chromawalk/mpi/index/build/graph/path_ranking.hpp"

#include <map>
#include <mutex>
#include <random>

#include <gmock/gmock.h>

#include "chromawalk/mpi/index/build/row_diff/last_successors.hpp"
#include "chromawalk/mpi/index/build/work_files.hpp"
#include "chromawalk/mpi/runtime/collectives.hpp"
#include "chromawalk/mpi/shuffle/slices.hpp"
#include "mpi/world.hpp"

namespace chromawalk::test {
namespace {

using kmer::End;

TEST(PathRanking, LaysChainsAndCyclesEndToEndPast32Bits) {
    constexpr kmer::NodeId first_node = (std::uint64_t{1} << 32) - 500;
    mpi::Job job = make_job();
    const mpi::Sharding groups(job, kmer::group_count, 1U << 20);
    mpi::Shuffle<kmer::Fragment> fragments(job, groups);
    mpi::Shuffle<kmer::Link> links(job, groups);
    std::map<End, End> linked;
    std::mt19937_64 random(1);
    std::uint64_t nodes = 0;
    std::uint32_t count = 0;
    for (const unsigned length : {1, 1, 2, 2, 3, 3, 10, 11, 3000, 3001}) {
        std::vector<End> entries;
        for (unsigned i = 0; i < length; ++i) {
            const auto kmers = static_cast<std::uint8_t>(1 + random() % 32);
            entries.push_back(kmer::make_end(static_cast<kmer::Group>(random()), count++, random() % 2));
            if (count % world().size() == world().rank())
                fragments.push(0, {kmer::start_of(entries.back()), {}, 0, kmers, {}});
            nodes += kmers;
        }
        if (count % 2 == 0) entries.push_back(entries.front());
        for (std::size_t i = 0; i + 1 < entries.size(); ++i)
            linked.insert({{entries[i] ^ 1, entries[i + 1]}, {entries[i + 1], entries[i] ^ 1}});
    }
    for (const auto& [from, to] : linked) {
        if (world().is_root()) links.push(0, {from, to});
    }

    mpi::Shuffle<mpi::Placement> placed = mpi::place_on_paths(job, fragments, links, first_node);
    std::vector<mpi::Placement> all;
    std::mutex mutex;
    mpi::Slices(job, {&placed}).consume([&](const mpi::Slice& slice, unsigned) {
        const std::scoped_lock lock(mutex);
        std::ranges::copy(placed.read(slice), std::back_inserter(all));
    });
    all = mpi::allgatherv(world(), all);
    std::ranges::sort(all, {}, [](const mpi::Placement& one) { return one.path.begin + one.offset; });

    ASSERT_EQ(all.size(), count);
    kmer::NodeId node = first_node;
    unsigned paths = 0;
    for (std::size_t i = 0; i < all.size(); node += all[i++].kmers) {
        ASSERT_EQ(all[i].path.begin + all[i].offset, node);
        paths += all[i].offset == 0 ? 1 : 0;
        ASSERT_TRUE(node + all[i].kmers == all[i].path.end ||
                    linked.at(all[i].left_end ^ 1) == all.at(i + 1).left_end);
    }
    EXPECT_EQ(paths, 10U);
    EXPECT_EQ(node, first_node + nodes);
}

/// The backward traversal from the sinks, and from the lowest row of each cycle.
std::vector<std::uint64_t> reference_successors(std::vector<std::uint64_t> next, std::uint64_t max_path) {
    for (std::uint64_t row = 0; row < next.size(); ++row) {
        std::uint64_t at = next[row];
        for (std::size_t steps = 0; at != row && at != mpi::work::no_row && steps < next.size(); ++steps)
            at = next[at];
        if (at == row) next[row] = mpi::work::no_row;
    }
    std::vector<std::uint64_t> successors = next;
    for (std::uint64_t row = 0; row < next.size(); ++row) {
        std::uint64_t depth = 0;
        for (std::uint64_t at = row; next[at] != mpi::work::no_row; at = next[at]) ++depth;
        if (depth % max_path == 0) successors[row] = mpi::work::no_row;
    }
    return successors;
}

TEST(LastSuccessors, AnchorSinksCyclesAndEveryMthRowBeforeThem) {
    mpi::Job job = make_job();
    std::mt19937_64 random(2);
    for (const std::uint64_t rows : {1, 2, 3, 64, 700}) {
        for (const std::uint64_t jump_odds : {1, 20, 1'000'000}) {
            std::vector<std::uint64_t> next(rows);
            for (std::uint64_t row = 0; row < rows; ++row) {
                next[row] = random() % jump_odds != 0 ? (row + 1) % rows
                            : random() % 9 == 0       ? mpi::work::no_row
                                                      : random() % rows;
            }
            const std::uint64_t max_path = 1 + random() % 6;
            std::vector<std::uint64_t> found(rows);  // one more than each successor, so that anchors are 0
            const auto last_rows = [&](Range some) {
                return std::vector(next.begin() + some.begin, next.begin() + some.end);
            };
            mpi::find_last_successors(
                job, rows, last_rows, max_path,
                [&](auto row, auto successor, unsigned) { found[row] = successor + 1; });
            world().sum(found);
            for (std::uint64_t& successor : found) --successor;
            EXPECT_EQ(found, reference_successors(next, max_path)) << rows << " rows";
        }
    }
}

}  // namespace
}  // namespace chromawalk::test
