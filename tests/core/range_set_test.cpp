#include "chromawalk/core/range_set.hpp"

#include <random>

#include <gtest/gtest.h>

namespace chromawalk::test {
namespace {

TEST(RangeSet, HoldsWhatAnyOfItsRangesHolds) {
    std::mt19937_64 random(1);
    for (int round = 0; round < 300; ++round) {
        std::vector<Range> ranges(random() % 12);
        for (Range& range : ranges) {
            range.begin = random() % 100;
            range.end = range.begin + random() % (random() % 4 == 0 ? 50 : 4);
        }
        const RangeSet set(ranges);
        for (std::uint64_t number = 0; number < 150; ++number) {
            const auto holds = [&](Range range) { return range.contains(number); };
            ASSERT_EQ(set.contains(number), std::ranges::any_of(ranges, holds)) << round << " " << number;
        }
    }
}

}  // namespace
}  // namespace chromawalk::test
