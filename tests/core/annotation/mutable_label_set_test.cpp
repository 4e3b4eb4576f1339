#include "chromawalk/core/annotation/mutable_label_set.hpp"

#include <random>
#include <set>

#include <gmock/gmock.h>

namespace chromawalk::test {
namespace {

using annotation::Label;

TEST(MutableLabelSet, FollowsAPlainSetThroughListsAndBitmaps) {
    std::mt19937_64 random(1);
    for (const Label labels : {1, 33, 5000, 300'000}) {
        annotation::MutableLabelSet set(labels);
        annotation::LabelSets storage(labels);
        std::set<Label> expected;
        for (int round = 0; round < 60; ++round) {
            std::set<Label> some;
            for (std::uint64_t draws = random() % (round % 9 == 0 ? labels / 8 + 2 : 20); draws > 0; --draws)
                some.insert(static_cast<Label>(random() % labels));
            if (round % 10 == 3) {
                set.clear();
                expected.clear();
            } else if (round % 2 == 0) {
                set.insert(storage.add(std::vector(some.begin(), some.end())));
                expected.insert(some.begin(), some.end());
            } else {
                for (const Label label : some) {
                    set.flip(label);
                    if (expected.erase(label) == 0) expected.insert(label);
                }
            }
            ASSERT_EQ(set.size(), expected.size());
            ASSERT_TRUE(set.view() == storage.add(std::vector(expected.begin(), expected.end())))
                << labels << " labels, round " << round;
        }
    }
}

}  // namespace
}  // namespace chromawalk::test
