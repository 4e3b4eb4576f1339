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

using mpi::End;

TEST(PathRanking, LaysChainsAndCyclesEndToEndInTheOrderOfTheirLeadersPast32Bits) {
    constexpr kmer::NodeId first_node = (std::uint64_t{1} << 32) - 500;
    constexpr std::uint64_t blocks = 40;
    mpi::Job job = make_job();
    const mpi::Sharding sharding(job, blocks, 1U << 20);
    mpi::Shuffle<mpi::Element> elements(job, sharding);
    mpi::Shuffle<mpi::Link> links(job, sharding);

    // Each path is laid out here as it must come back: its leader reads forwards, and starts a cycle.
    std::map<End, std::tuple<End, kmer::NodeId, Range>> expected;  // left end, its node, the path's nodes
    std::mt19937_64 random(1);
    Range nodes{first_node, first_node};
    std::uint32_t order = 0;
    for (const unsigned count : {1, 1, 2, 2, 3, 3, 10, 11, 3000, 3001}) {
        const bool is_cycle = ++order % 2 == 0;
        const std::uint64_t leader = random() % count;
        std::vector<End> lefts;
        std::vector<std::uint64_t> offsets{0};
        for (unsigned i = 0; i < count; ++i) {
            const std::uint64_t number = expected.size() + i;
            const std::uint64_t length = 1 + random() % 32;
            const End left =
                lefts.emplace_back(mpi::start_of(number % blocks, number / blocks) | random() % 2);
            const bool is_reversed = mpi::side_of(left) == 1;
            const mpi::Stretch stretch{length, is_reversed ? length % 64 : 0, is_reversed,
                                       i == leader ? 0 : 1 + number, order};
            if (number % world().size() == world().rank())
                elements.push(0, {mpi::start_of(left), {mpi::no_end, mpi::no_end}, stretch});
            offsets.push_back(offsets.back() + length);
        }
        nodes = {nodes.end, nodes.end + offsets.back() + (is_cycle ? 0 : 1)};
        for (unsigned i = 0; i < count; ++i) {
            const std::uint64_t offset =
                is_cycle ? (offsets[i] + nodes.size() - offsets[leader]) % nodes.size() : offsets[i];
            expected[mpi::start_of(lefts[i])] = {lefts[i], nodes.begin + offset, nodes};
            if (!world().is_root() || (i + 1 == count && !is_cycle)) continue;
            links.push(0, {lefts[i] ^ 1, lefts[(i + 1) % count]});
            links.push(0, {lefts[(i + 1) % count], lefts[i] ^ 1});
        }
    }

    mpi::PlacedPaths placed = mpi::place_on_paths(job, blocks, elements, links, first_node);
    std::vector<mpi::Placement> all;
    std::mutex mutex;
    mpi::Slices(job, {placed.placements.get()}).consume([&](const mpi::Slice& slice, unsigned) {
        const std::scoped_lock lock(mutex);
        std::ranges::copy(placed.placements->read(slice), std::back_inserter(all));
    });
    all = mpi::allgatherv(world(), all);

    EXPECT_EQ(placed.nodes, nodes.end - first_node);
    ASSERT_EQ(all.size(), expected.size());
    for (const mpi::Placement& place : all)
        ASSERT_EQ(std::tuple(place.left_end, place.node_at(0), place.path),
                  expected.at(mpi::start_of(place.left_end)));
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
