#include "chromawalk/core/block_cache.hpp"

#include <stdexcept>

#include <gmock/gmock.h>

#include "chromawalk/core/workers.hpp"

namespace chromawalk {
namespace {

using testing::ElementsAre;

struct Numbers {
    [[nodiscard]] std::uint64_t bytes() const { return range.size(); }

    Range range;
};

/// Of 100 numbers in blocks of 16, which take a byte for each.
class BlockCacheTest : public testing::Test {
protected:
    BlockCache<Numbers> cache_of(std::uint64_t most_bytes) {
        const auto load = [this](Range numbers) {
            loaded.push_back(numbers.begin / 16);
            return Numbers{numbers};
        };
        return {{100, 4}, load, most_bytes};
    }

    std::vector<std::uint64_t> loaded;
};

TEST(Blocking, GivesDozensOfBlocksUpToTheLargestSize) {
    EXPECT_EQ(Blocking::of(0, 20).count(), 0U);
    EXPECT_EQ(Blocking::of(65, 20).numbers_of(1), (Range{64, 65}));
    EXPECT_EQ(Blocking::of(100'000, 20).count(), 49U);
    EXPECT_EQ(Blocking::of(std::uint64_t{1} << 40, 20).count(), 1U << 20);
}

TEST_F(BlockCacheTest, LoadsJustWhatIsAskedForAndOnce) {
    const auto cache = cache_of(BlockCache<Numbers>::unlimited);
    EXPECT_EQ(cache.at(99).range, (Range{96, 100}));
    EXPECT_EQ(cache.pin(16)->range, (Range{16, 32}));
    EXPECT_EQ(&cache.at(31), cache.pin(17).get());
    EXPECT_THAT(loaded, ElementsAre(6, 1));
    EXPECT_EQ(cache.bytes(), 20U);
    EXPECT_EQ(cache.empty_copy().bytes(), 0U);
}

TEST_F(BlockCacheTest, DropsItsOldestPastTheLimitWhileAPinStaysValid) {
    const auto cache = cache_of(32);
    const auto first = cache.pin(0);
    for (const std::uint64_t number : {16, 32, 16, 0, 32, 16}) {
        EXPECT_EQ(cache.pin(number)->range.begin, number);
        EXPECT_EQ(cache.bytes(), 32U);
    }
    EXPECT_THAT(loaded, ElementsAre(0, 1, 2, 0, 1));
    EXPECT_EQ(first->range, (Range{0, 16}));
}

TEST_F(BlockCacheTest, KeepsWhatWasPutOrReferredToWhateverTheLimit) {
    auto cache = cache_of(0);
    const Numbers& lasting = cache.at(0);
    cache.put(1, {{7, 9}});
    for (const std::uint64_t number : {32, 48, 0, 16}) static_cast<void>(cache.pin(number));
    EXPECT_EQ(&cache.at(5), &lasting);
    EXPECT_EQ(cache.at(16).range, (Range{7, 9}));
    EXPECT_THAT(loaded, ElementsAre(0, 2, 3));
    EXPECT_EQ(cache.bytes(), 16U + 2 + 16);
}

TEST_F(BlockCacheTest, ACursorHoldsItsBlockThoughTheCacheDropsIt) {
    const auto cache = cache_of(0);
    BlockCursor cursor(cache);
    for (std::uint64_t number = 14; number < 18; ++number) {
        EXPECT_TRUE(cursor.at(number).range.contains(number));
        static_cast<void>(cache.pin(99));
    }
    EXPECT_THAT(loaded, ElementsAre(0, 6, 1, 6));
}

TEST(BlockCache, TriesAgainAfterAFailedLoad) {
    bool fails = true;
    const BlockCache<Numbers> cache({100, 4}, [&](Range numbers) {
        if (std::exchange(fails, false)) throw std::runtime_error("unreadable");
        return Numbers{numbers};
    });
    EXPECT_THROW(static_cast<void>(cache.at(3)), std::runtime_error);
    EXPECT_EQ(cache.at(3).range, (Range{0, 16}));
    EXPECT_EQ(cache.bytes(), 16U);
}

TEST(BlockCache, ThreadsLoadEachBlockOnceAndGetTheRightOneUnderALimit) {
    constexpr std::uint64_t total = 1U << 14;
    std::atomic<unsigned> loads = 0;
    const auto load = [&](Range numbers) {
        ++loads;
        return Numbers{numbers};
    };
    const BlockCache<Numbers> whole({total, 4}, load);
    const BlockCache<Numbers> limited(
        {total, 4}, [](Range numbers) { return Numbers{numbers}; }, 64);
    std::atomic<unsigned> wrong = 0;
    Workers(4).for_each(8, [&](std::size_t, unsigned) {
        for (std::uint64_t number = 0; number < total; number += 5)
            wrong += whole.at(number).range.contains(number) && limited.pin(number)->range.contains(number)
                         ? 0
                         : 1;
    });
    EXPECT_EQ(wrong, 0U);
    EXPECT_EQ(loads, total / 16);
    EXPECT_EQ(limited.bytes(), 64U);
}

}  // namespace
}  // namespace chromawalk
