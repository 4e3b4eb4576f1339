#include <thread>

#include <gmock/gmock.h>

#include "chromawalk/core/error.hpp"
#include "chromawalk/mpi/runtime/collectives.hpp"
#include "chromawalk/mpi/runtime/messages.hpp"
#include "mpi/world.hpp"

namespace chromawalk::test {
namespace {

using testing::StrEq;
using testing::ThrowsMessage;

std::string message(unsigned from, unsigned to) {
    std::string bytes((from * 37 + to * 101) % 5 * 33, '\0');
    for (std::size_t i = 0; i < bytes.size(); ++i) bytes[i] = static_cast<char>(i * 7 + from * 3 + to);
    return bytes;
}

/// Pieces of a few bytes take the path that messages past 2 GiB take.
class SmallPieces : public testing::Test {
    void SetUp() override { world().set_piece_bytes(13); }
    void TearDown() override { world().set_piece_bytes(1U << 28); }
};

TEST_F(SmallPieces, AllToAllDeliversEveryMessageWhole) {
    std::vector<std::string> outgoing;
    std::vector<std::string> expected;
    for (unsigned rank = 0; rank < world().size(); ++rank) {
        outgoing.push_back(message(world().rank(), rank));
        expected.push_back(message(rank, world().rank()));
    }
    EXPECT_EQ(world().all_to_all(outgoing), expected);
}

TEST_F(SmallPieces, StructuresAndArraysReachAllRanks) {
    const unsigned last = world().size() - 1;
    const std::vector<std::string> own{message(world().rank(), 1), "", "text"};
    EXPECT_EQ(mpi::broadcast(world(), own, last), (std::vector<std::string>{message(last, 1), "", "text"}));

    std::vector<std::uint64_t> all;
    for (unsigned rank = 0; rank <= last; ++rank) all.resize(all.size() + rank % 3 * 5, rank);
    EXPECT_EQ(mpi::allgatherv(world(), std::vector<std::uint64_t>(world().rank() % 3 * 5, world().rank())),
              all);

    std::vector<std::uint64_t> sums(9, std::uint64_t{1} << 40);
    world().sum(sums);
    EXPECT_THAT(sums, testing::Each(std::uint64_t{world().size()} << 40));
}

// Open MPI 4.1 compares MPI_UNSIGNED_LONG as if it had a sign.
TEST(Cluster, TheMaximumMayUseAll64Bits) {
    constexpr std::uint64_t large = ~std::uint64_t{5};
    EXPECT_EQ(world().max(world().is_root() ? large : world().rank()), large);
}

TEST(Cluster, ConcatenatesLargeArraysToo) {
    constexpr std::size_t count = 600'000;
    std::vector<std::uint64_t> all;
    for (unsigned rank = 0; rank < world().size(); ++rank)
        all.resize(all.size() + (rank + 1) % 3 * count, rank);
    const std::vector<std::uint64_t> own((world().rank() + 1) % 3 * count, world().rank());
    EXPECT_TRUE(mpi::allgatherv(world(), own) == all);
}

TEST(Cluster, ClaimsConsecutiveRangesPast32Bits) {
    const std::uint64_t count = std::uint64_t{3} << 31;
    EXPECT_EQ(world().exscan(count), (Range{count * world().rank(), count * (world().rank() + 1)}));
}

TEST(Cluster, OneFailureEndsRanksThatWaitInACollective) {
    const auto work = [] {
        if (world().rank() == world().size() - 1) throw Error("the last rank failed");
        static_cast<void>(world().sum(1));
    };
    EXPECT_THAT([&] { world().run(work); }, ThrowsMessage<Error>(StrEq("the last rank failed")));
    EXPECT_EQ(world().sum(1), world().size());
}

TEST(Cluster, OneFailureEndsRanksThatAreAtWork) {
    const auto work = [] {
        if (world().rank() == world().size() / 2) throw std::runtime_error("no Error of ours");
        for (;; std::this_thread::yield()) world().poll();
    };
    EXPECT_THAT([&] { world().run(work); }, ThrowsMessage<Error>(StrEq("no Error of ours")));
    EXPECT_NO_THROW(world().run([] { world().poll(); }));
}

TEST(Cluster, ManyFailuresBecomeOneError) {
    const auto work = [] { throw Error("rank {} failed", world().rank()); };
    EXPECT_THAT([&] { world().run(work); }, ThrowsMessage<Error>(StrEq("rank 0 failed")));
}

}  // namespace
}  // namespace chromawalk::test
