#include "chromawalk/core/range.hpp"

#include <gtest/gtest.h>

namespace chromawalk {
namespace {

TEST(Range, PartsTileItAndKnowTheirMembers) {
    for (const Range whole : {Range{5, 5}, Range{5, 8}, Range{0, 100}, Range{7, std::uint64_t{1} << 63}}) {
        for (const std::uint64_t parts : {1, 2, 3, 5, 11}) {
            std::uint64_t next = whole.begin;
            for (std::uint64_t index = 0; index < parts; ++index) {
                const Range part = whole.part(index, parts);
                EXPECT_EQ(part.begin, next);
                EXPECT_LE(part.size() - whole.size() / parts, 1U);
                next = part.end;
                if (part.empty()) continue;
                EXPECT_EQ(whole.part_of(part.begin, parts), index);
                EXPECT_EQ(whole.part_of(part.end - 1, parts), index);
            }
            EXPECT_EQ(next, whole.end);
        }
    }
}

}  // namespace
}  // namespace chromawalk
