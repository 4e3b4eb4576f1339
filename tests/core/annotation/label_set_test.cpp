#include "chromawalk/core/annotation/label_set.hpp"

#include <iterator>
#include <random>
#include <set>

#include <gtest/gtest.h>

namespace chromawalk::test {
namespace {

using annotation::Label;
using annotation::LabelSet;

// Pairs that are alike, unlike and lopsided, as lists and as bitmaps.
TEST(LabelSets, CombineAsTheStandardLibraryDoes) {
    std::mt19937_64 random(1);
    for (int round = 0; round < 3000; ++round) {
        const auto labels = static_cast<Label>(1 + random() % (1U << (random() % 14)));
        const auto flip_some = [&](std::set<Label> set) {
            for (std::uint64_t left = random() % (1U << (random() % 10)); left > 0; --left) {
                if (const auto label = static_cast<Label>(random() % labels); set.erase(label) == 0)
                    set.insert(label);
            }
            return set;
        };
        const std::set<Label> first = flip_some({});
        const std::set<Label> second = flip_some(round % 2 == 0 ? first : std::set<Label>());
        std::vector<Label> either;
        std::vector<Label> just_one;
        std::ranges::set_union(first, second, std::back_inserter(either));
        std::ranges::set_symmetric_difference(first, second, std::back_inserter(just_one));

        annotation::LabelSets sets(labels);
        const LabelSet a = sets.add(std::vector(first.rbegin(), first.rend()));
        const LabelSet b = sets.add(std::vector(second.begin(), second.end()));
        ASSERT_EQ(distance(a, b), just_one.size()) << round;
        ASSERT_EQ(sets.add_difference(a, b).to_vector(), just_one) << round;
        ASSERT_EQ(sets.add_union(a, b).to_vector(), either) << round;
        ASSERT_EQ(sets[2], sets.add(just_one)) << round;
        ASSERT_EQ(sets[3], sets.add(either)) << round;
    }
}

}  // namespace
}  // namespace chromawalk::test
