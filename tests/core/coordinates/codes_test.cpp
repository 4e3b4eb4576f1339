#include <algorithm>
#include <cstdint>
#include <random>
#include <span>
#include <vector>

#include <gmock/gmock.h>

#include "chromawalk/core/coordinates/postings.hpp"
#include "chromawalk/core/coordinates/way.hpp"

namespace chromawalk::coordinates {
namespace {

constexpr std::uint64_t block = 77;

/// Most steps lie near the diagonal of the first.
std::vector<Step> random_way(std::mt19937_64& random, kmer::NodeId nodes) {
    std::vector<Step> steps;
    const std::uint64_t end = (block + 1) * block_positions;
    for (std::uint64_t at = block * block_positions + random() % 3; at < end;) {
        const std::uint64_t kmers = std::min({random() % 2 == 0 ? 31 : 1 + random() % 300, end - at, nodes});
        const std::uint64_t lowest = (random() % 3 == 0 ? random() : at + random() % 3) % (nodes - kmers + 1);
        steps.push_back(Step::of(at, {lowest, lowest + kmers},
                                 random() % 4 == 0 ? kmer::Strand::reverse : kmer::Strand::forward));
        at += kmers + (random() % 5 == 0 ? random() % 40 : 0);
    }
    return steps;
}

TEST(GolombCode, GivesNumbersBackInTheStatedBits) {
    std::mt19937_64 random(1);
    for (int round = 0; round < 2000; ++round) {
        const std::uint64_t number = random() >> (3 + random() % 61);
        const auto order = static_cast<unsigned>(random() % 33);
        bits::BitString code;
        code.append(0, round % 64);
        bits::append_golomb(code, number, order);
        const Range own{static_cast<std::uint64_t>(round % 64), code.size()};
        ASSERT_EQ(own.size(), bits::golomb_bits(number, order));
        ASSERT_EQ(bits::CodeReader(code, own).read_golomb(order), number);
        ASSERT_THROW(bits::CodeReader(code, {own.begin, own.end - 1}).read_golomb(order), Inconsistent);
    }
}

TEST(WayCode, GivesTheStepsBack) {
    std::mt19937_64 random(2);
    std::vector<Step> found;
    for (unsigned round = 0; round < 400; ++round) {
        const WayCode way_code{31, 1 + random() % (std::uint64_t{2} << round % 41)};
        const std::vector<Step> steps = random_way(random, way_code.nodes);
        bits::BitString code;
        way_code.append(block, steps, code);
        way_code.read(block, {code, {0, code.size()}}, found);
        ASSERT_EQ(found, steps);
    }
}

TEST(WayCode, NoCodeLeadsOutOfTheBlockOrTheGraph) {
    std::mt19937_64 random(3);
    const WayCode way_code{31, 1000};
    std::vector<Step> found;
    unsigned refused = 0;
    for (int round = 0; round < 5000; ++round) {
        bits::BitString code;
        for (int word = 0; word < 3; ++word) code.append(random(), 64);
        try {
            way_code.read(block, {code, {0, code.size()}}, found);
        } catch (const Inconsistent&) {
            ++refused;
        }
        for (const Step& step : found) {
            ASSERT_LE(step.nodes().end, way_code.nodes);
            ASSERT_EQ((step.positions().end - 1) / block_positions, block);
        }
    }
    EXPECT_GT(refused, 0U);
}

TEST(Way, JoinsAlikeHoweverItWasCut) {
    std::mt19937_64 random(4);
    for (int round = 0; round < 200; ++round) {
        std::vector<Step> steps = random_way(random, 1'000'000);
        std::vector<Step> pieces;
        for (const Step& step : steps) {
            step.positions().for_each_within(1 + random() % 50,
                                             [&](Range some) { pieces.push_back(step.at_positions(some)); });
        }
        ASSERT_TRUE(std::ranges::equal(join(pieces), join(steps)));
    }
}

TEST(PostingCode, GivesTheBlocksBack) {
    std::mt19937_64 random(5);
    for (unsigned round = 0; round < 330; ++round) {
        const PostingCode posting_code{std::uint64_t{1} << round % 33};
        std::vector<BlockNumber> blocks(random() % 100);
        for (BlockNumber& one : blocks) one = static_cast<BlockNumber>(random() % posting_code.blocks);
        std::ranges::sort(blocks);
        blocks.erase(std::unique(blocks.begin(), blocks.end()), blocks.end());
        bits::BitString code;
        posting_code.append(blocks, code);
        std::vector<BlockNumber> found;
        posting_code.read({code, {0, code.size()}}, found);
        ASSERT_EQ(found, blocks);
    }
}

}  // namespace
}  // namespace chromawalk::coordinates
