#include <algorithm>
#include <bit>
#include <map>
#include <numeric>
#include <random>
#include <set>

#include <gmock/gmock.h>

#include "chromawalk/core/cohort/census.hpp"
#include "chromawalk/core/cohort/sketch.hpp"
#include "chromawalk/core/cohort/tree.hpp"

namespace chromawalk::cohort {
namespace {

using annotation::Label;

/// Rows that differ from the one before in a few labels, or in many.
class RandomRows {
public:
    RandomRows(Label labels, unsigned seed) : set(labels), labels_(labels), random_(seed) {}

    void next() {
        std::set<Label> changed;
        for (std::uint64_t left = random_() % 4 == 0 ? labels_ : 2; left > 0; --left)
            changed.insert(static_cast<unsigned>(random_() % labels_));
        changes.assign(changed.begin(), changed.end());
        set.flip(changes);
        kmers = 1 + random_() % 1000;
    }

    annotation::MutableLabelSet set;
    std::vector<Label> changes;
    std::uint64_t kmers = 0;

private:
    Label labels_;
    std::mt19937_64 random_;
};

TEST(PatternTracker, FollowsTheSamplesAndGivesTheirDistances) {
    for (const unsigned size : {1U, 2U, 5U, 33U, 70U}) {
        std::vector<Label> samples(size + 7);
        std::iota(samples.begin(), samples.end(), 0U);
        std::ranges::shuffle(samples, std::mt19937_64(size));
        samples.resize(size);
        RandomRows rows(size + 7, size);
        PatternTracker pattern(samples, size + 7);
        SharedDifferences differences(size);
        Distances expected(size);
        std::map<std::vector<std::uint32_t>, Uint128> hashes;
        std::set<Uint128> distinct;
        for (int row = 0; row < 300; ++row) {
            rows.next();
            pattern.follow(rows.changes, rows.set);
            const auto has = [&](unsigned at) { return rows.set.contains(samples[at]); };
            std::vector<std::uint32_t> flips;
            unsigned carriers = 0;
            for (unsigned at = 0; at < size; ++at) {
                carriers += has(at) ? 1 : 0;
                if (at > 0 && has(at) != has(at - 1)) flips.push_back(at);
                for (unsigned other = 0; other < size; ++other)
                    expected[at][other] += has(at) != has(other) ? static_cast<double>(rows.kmers) : 0;
            }
            ASSERT_TRUE(std::ranges::equal(pattern.flips(), flips));
            EXPECT_EQ(pattern.carriers(), carriers);
            EXPECT_EQ(pattern.varies(), !flips.empty());
            EXPECT_EQ(pattern.is_complement(), !has(0));
            EXPECT_TRUE(hashes.emplace(flips, pattern.hash()).first->second == pattern.hash());
            distinct.insert(pattern.hash());
            add_pattern(flips, rows.kmers, differences);
        }
        EXPECT_EQ(distinct.size(), hashes.size());
        EXPECT_TRUE(std::ranges::equal(distances_from(differences).values(), expected.values())) << size;
    }
}

TEST(AverageLinkage, AlwaysJoinsTheNearestClusters) {
    for (unsigned size = 1; size < 30; ++size) {
        std::mt19937_64 random(size);
        Distances distances(size);
        for (unsigned row = 0; row < size; ++row) {
            for (unsigned column = 0; column < row; ++column)  // odd sizes have many ties
                distances[row][column] = distances[column][row] =
                    static_cast<double>(random() % (size % 2 == 0 ? 9999 : 3));
        }
        std::map<unsigned, std::vector<unsigned>> clusters;
        for (unsigned sample = 0; sample < size; ++sample) clusters[sample] = {sample};
        const auto between = [&](unsigned first, unsigned second) {
            double sum = 0;
            for (const unsigned row : clusters.at(first)) {
                for (const unsigned column : clusters.at(second)) sum += distances[row][column];
            }
            return sum / static_cast<double>(clusters[first].size() * clusters[second].size());
        };
        for (const Join& join : average_linkage(distances)) {
            EXPECT_NEAR(join.distance, between(join.kept, join.absorbed), 1e-9);
            for (const auto& first : clusters) {
                for (const auto& second : clusters)
                    EXPECT_TRUE(first == second || between(first.first, second.first) > join.distance - 1e-9);
            }
            for (const unsigned sample : clusters[join.absorbed]) clusters[join.kept].push_back(sample);
            clusters.erase(join.absorbed);
        }
        EXPECT_EQ(clusters.size(), 1);
    }
}

TEST(Sketch, FindsTheGroupsThatAreDealtOverTheLabels) {
    constexpr Label labels = 90;
    constexpr unsigned groups = 6;
    Sketch sketch(labels);
    for (unsigned row = 0; row < 600; ++row) {
        annotation::MutableLabelSet set(labels);
        for (Label label = row % groups; label < labels; label += groups) set.flip(label);
        sketch.set_row(row, set.view());
    }
    std::vector<Label> samples(labels);
    std::iota(samples.begin(), samples.end(), 0U);
    const std::vector<std::uint32_t> order = sketch.nearest_neighbour_order(samples);
    EXPECT_THAT(order, testing::UnorderedElementsAreArray(samples));
    for (unsigned at = 0; at < labels; ++at) EXPECT_EQ(order[at] % groups, order[at - at % 15] % groups);

    std::map<unsigned, unsigned> members;
    for (const auto& found : sketch.representatives(10))
        EXPECT_TRUE(members.emplace(found.label % groups, found.members).second);
    EXPECT_THAT(members,
                testing::AllOf(testing::SizeIs(groups), testing::Each(testing::Pair(testing::_, 15))));
    EXPECT_EQ(sketch.representatives(labels).size(), labels);
}

TEST(Census, CountsAndExpectsAsEnumerationDoes) {
    constexpr Label labels = 7;
    RandomRows rows(labels, 1);
    CensusCounter counter(labels);
    std::vector<std::uint64_t> kmers_of_set(1U << labels);
    for (int row = 0; row < 500; ++row) {
        rows.next();
        counter.add_row(rows.changes, rows.set, rows.kmers);
        unsigned bits = 0;
        for (const Label label : rows.set.view().to_vector()) bits |= 1U << label;
        kmers_of_set[bits] += bits != 0 ? rows.kmers : 0;
    }
    Census census(labels);
    counter.add_to(census);

    std::vector<Census::Expected> sums(labels + 1);
    std::vector<double> choices(labels + 1);
    for (unsigned drawn = 1; drawn < kmers_of_set.size(); ++drawn) {
        Census::Expected found{0, 0};
        for (unsigned bits = 0; bits < kmers_of_set.size(); ++bits) {
            found.pan += (bits & drawn) != 0 ? static_cast<double>(kmers_of_set[bits]) : 0;
            found.core += (bits & drawn) == drawn ? static_cast<double>(kmers_of_set[bits]) : 0;
        }
        sums[std::popcount(drawn)].pan += found.pan;
        sums[std::popcount(drawn)].core += found.core;
        ++choices[std::popcount(drawn)];
        if (!std::has_single_bit(drawn)) continue;
        EXPECT_EQ(census.kmers[std::countr_zero(drawn)], found.pan);
        EXPECT_EQ(census.private_kmers[std::countr_zero(drawn)], kmers_of_set[drawn]);
    }
    for (Label drawn = 1; drawn <= labels; ++drawn) {
        EXPECT_NEAR(census.expect(drawn).pan, sums[drawn].pan / choices[drawn], 1e-6);
        EXPECT_NEAR(census.expect(drawn).core, sums[drawn].core / choices[drawn], 1e-6);
    }
}

}  // namespace
}  // namespace chromawalk::cohort
