#include "chromawalk/core/query/tile_cache.hpp"

#include <gmock/gmock.h>

namespace chromawalk::query {
namespace {

using testing::ElementsAre;

TileBlock block_of(std::uint64_t number) {
    return {number, std::vector(100, static_cast<std::uint32_t>(number))};
}

std::vector<std::uint64_t> blocks_in(const TileCache& cache, std::uint64_t limit) {
    std::vector<std::uint64_t> numbers;
    for (std::uint64_t number = 0; number < limit; ++number) {
        if (cache.block(number).empty()) continue;
        EXPECT_THAT(cache.block(number), testing::ElementsAreArray(block_of(number).words));
        numbers.push_back(number);
    }
    return numbers;
}

TEST(TileCache, DropsTheLongestUnusedAndNeverAPinnedBlock) {
    TileCache cache(1);
    for (std::uint64_t number = 0; number < 5; ++number) {
        cache.insert(block_of(number));
        cache.unpin_all();
    }
    const std::uint64_t one = cache.bytes() / 5;
    EXPECT_GE(one, 400U);
    EXPECT_TRUE(cache.pin(0));
    cache.unpin_all();
    EXPECT_TRUE(cache.pin(2));
    EXPECT_TRUE(cache.pin(2));
    EXPECT_FALSE(cache.pin(5));
    EXPECT_EQ(cache.pinned_bytes(), one);

    cache.shrink_to(5 * one);
    EXPECT_THAT(blocks_in(cache, 9), ElementsAre(0, 1, 2, 3, 4));
    cache.shrink_to(3 * one);
    EXPECT_THAT(blocks_in(cache, 9), ElementsAre(0, 2, 4));
    cache.insert(block_of(7));
    cache.shrink_to(0);
    EXPECT_THAT(blocks_in(cache, 9), ElementsAre(2, 7));
    EXPECT_EQ(cache.bytes(), 2 * one);
    cache.unpin_all();
    cache.shrink_to(0);
    EXPECT_EQ(cache.bytes(), 0U);
}

TEST(TileCache, FindsWhatIsLeftAfterGrowingAndShrinking) {
    TileCache cache(1);
    for (std::uint64_t number = 0; number < 3000; ++number) cache.insert(block_of(number));
    cache.unpin_all();
    std::vector<std::uint64_t> kept;
    for (std::uint64_t number = 0; number < 3000; number += 7)
        EXPECT_TRUE(cache.pin(kept.emplace_back(number)));
    cache.shrink_to(0);
    EXPECT_EQ(blocks_in(cache, 3000), kept);
    EXPECT_EQ(cache.bytes(), cache.pinned_bytes());
}

}  // namespace
}  // namespace chromawalk::query
