#include <random>
#include <set>

#include <gmock/gmock.h>

#include "chromawalk/core/bits/rrr_vector.hpp"
#include "chromawalk/core/bits/segments.hpp"
#include "chromawalk/core/bits/subset.hpp"
#include "chromawalk/core/error.hpp"
#include "core/bits/coded_starts.hpp"

namespace chromawalk::bits {
namespace {

std::vector<std::uint32_t> random_subset(std::mt19937_64& random, std::uint32_t universe,
                                         unsigned per_mille) {
    std::vector<std::uint32_t> members;
    for (std::uint32_t number = 0; number < universe; ++number) {
        if (random() % 1000 < per_mille) members.push_back(number);
    }
    return members;
}

TEST(BitString, ReadsBackFieldsNumbersAndSlices) {
    std::mt19937_64 random(1);
    BitString bits;
    std::vector<std::pair<std::uint64_t, unsigned>> fields;
    for (int i = 0; i < 2000; ++i) {
        const auto width = static_cast<unsigned>(random() % 65);
        const std::uint64_t value = fields.emplace_back(random(), width).first;
        bits.append(value, width);
        bits.append_number(value & low_mask(width) >> 2);
    }
    BitString glued = bits.slice({0, 777});
    glued.append(bits, {777, bits.size()});
    EXPECT_EQ(glued, bits);

    std::uint64_t at = 0;
    for (const auto& [value, width] : fields) {
        ASSERT_EQ(bits.read(at, width), value & low_mask(width));
        at += width;
        ASSERT_EQ(bits.read_number(at), value & low_mask(width) >> 2);
    }
    EXPECT_THROW(static_cast<void>(bits.read_number(at)), Inconsistent);
}

TEST(BitVectors, RankAndSelectAgreeWithCounting) {
    std::mt19937_64 random(2);
    for (const std::uint32_t size : {1U, 63U, 64U, 126U, 2016U, 150'000U}) {
        for (const unsigned per_mille : {0U, 3U, 500U, 997U, 1000U}) {
            BitString bits(size);
            for (const std::uint32_t one : random_subset(random, size, per_mille)) bits.set(one);
            const BitVector plain(bits);
            const RrrVector rrr(RrrVector::encode(bits));
            std::uint64_t ones = 0;
            for (std::uint64_t at = 0; at < size; ones += bits[at++] ? 1 : 0) {
                if (at % 7 != 0 && size > 10'000) continue;
                ASSERT_EQ(plain.rank(at), ones);
                ASSERT_EQ(rrr.rank(at), ones);
                ASSERT_EQ(bits[at] ? rrr.select_one(ones) : plain.select_zero(at - ones), at);
            }
            EXPECT_EQ(plain.ones(), ones);
            EXPECT_EQ(rrr.rank(size), ones);
        }
    }
}

TEST(Segments, AreFoundWhenCodedInPartsAndPast32Bits) {
    std::mt19937_64 random(3);
    for (const std::uint64_t total : {std::uint64_t{1}, std::uint64_t{700}, std::uint64_t{5} << 40}) {
        std::set<std::uint64_t> unique{0};
        for (int i = 0; i < 900; ++i) unique.insert(random() % (i % 2 == 0 ? total : total / 100 + 1));
        const std::vector<std::uint64_t> starts(unique.begin(), unique.end());
        const test::CodedStarts code(total, starts);
        for (std::size_t i = 0; i < starts.size(); ++i) {
            const Range whole{starts[i], i + 1 < starts.size() ? starts[i + 1] : total};
            for (const std::uint64_t number : {whole.begin, whole.end - 1}) {
                const Range near{number - std::min(number, random() % 300),
                                 std::min(number + 1 + random() % 300, total)};
                const Segments segments = code(near);
                ASSERT_EQ(segments.find(number), i);
                ASSERT_EQ(segments[i],
                          (Range{std::max(whole.begin, near.begin), std::min(whole.end, near.end)}));
            }
        }
    }
}

TEST(Segments, MustAscendFromZero) {
    const auto decode = [](const std::vector<std::uint64_t>& starts) {
        return test::CodedStarts(100, starts)({0, 100}).indices();
    };
    EXPECT_EQ(decode({0, 5, 60}), (Range{0, 3}));
    EXPECT_THROW(decode({1, 5, 60}), Inconsistent);
    EXPECT_THROW(decode({0, 5, 5}), Inconsistent);
}

TEST(Subset, FiltersAndListsAtEveryDensity) {
    std::mt19937_64 random(4);
    for (const std::uint32_t universe : {1U, 2U, 65U, 20'000U}) {
        for (const unsigned per_mille : {0U, 1U, 50U, 400U, 950U, 1000U}) {
            const std::vector<std::uint32_t> members = random_subset(random, universe, per_mille);
            PoolCode code;
            code.marks.append(random(), 37);
            code.lows.append(random(), 5);
            Subset::encode(universe, members, code);
            const Subset subset(universe, static_cast<std::uint32_t>(members.size()), 37, 5);
            const Pool pool{BitVector(code.marks), code.lows};
            EXPECT_EQ(code.marks.size() + code.lows.size(), 42 + subset.bits());
            EXPECT_LE(subset.bits(), universe);
            EXPECT_EQ(subset.members(pool), members);

            for (const unsigned asked : {1U, 100U, 1000U}) {
                Probes probes;
                probes.clear(universe);
                std::vector<std::pair<std::uint32_t, std::uint32_t>> expected;
                for (const std::uint32_t position : random_subset(random, universe, asked)) {
                    probes.add(position, position);
                    const auto found = std::ranges::lower_bound(members, position);
                    if (found != members.end() && *found == position)
                        expected.emplace_back(found - members.begin(), position);
                }
                Probes kept;
                subset.filter(pool, probes, kept);
                std::vector<std::pair<std::uint32_t, std::uint32_t>> listed;
                kept.for_each_while([&](std::uint32_t position, std::uint32_t tag) {
                    listed.emplace_back(position, tag);
                    return true;
                });
                ASSERT_EQ(listed, expected);
            }
        }
    }
}

}  // namespace
}  // namespace chromawalk::bits
