#include "chromawalk/core/kmer/dictionary.hpp"

#include <gmock/gmock.h>

#include "chromawalk/core/index/fraction.hpp"
#include "chromawalk/core/kmer/minimizers.hpp"
#include "support/reference_index.hpp"

namespace chromawalk::kmer {
namespace {

Bases pack(const std::string& letters) {
    std::vector<Code> codes;
    encode(letters, codes);
    Bases bases;
    bases.assign(codes);
    return bases;
}

TEST(Bases, OnlyTenLettersAreBases) {
    for (int byte = 0; byte < 256; ++byte) {
        std::vector<Code> codes;
        encode(std::string(40, static_cast<char>(byte)), codes);
        const std::size_t place = std::string("AaCcGgTtUu").find(static_cast<char>(byte));
        EXPECT_THAT(
            codes, testing::Each(place == std::string::npos ? no_base : std::min<std::size_t>(place / 2, 3)));
    }
}

TEST(Minimizers, VectorisedOrdersEqualTheDefinitionOnBothStrands) {
    std::mt19937_64 random(1);
    const std::string letters = test::random_bases(random, 131);
    for (unsigned m = 1; m <= 31; ++m) {
        std::vector<std::uint32_t> forward;
        std::vector<std::uint32_t> reverse;
        order_mmers(pack(letters), m, forward);
        order_mmers(pack(test::reverse_complement(letters)), m, reverse);
        std::ranges::reverse(reverse);
        EXPECT_EQ(forward, reverse);
        ASSERT_EQ(forward.size(), letters.size() - m + 1);
        for (std::size_t at = 0; at < forward.size(); ++at) {
            ASSERT_EQ(forward[at],
                      minimizer_order(canonical_mmer(pack(letters.substr(at, m)).forward(0), m)));
        }
        sliding_minimum(reverse, m + 2);
        for (std::size_t at = 0; at < reverse.size(); ++at) {
            ASSERT_EQ(reverse[at], *std::min_element(&forward[at], &forward[at + m + 1] + 1));
        }
    }
}

TEST(Dictionary, KeepsPositionsPast32Bits) {
    const std::uint64_t text_size = std::uint64_t{1} << 36;
    const DictionaryShape shape{DictionaryShape::choose(31, text_size, text_size).m, 1000, 36};
    TextBlock block({text_size / 2, text_size / 2 + TextBlock::length}, text_size);
    std::mt19937_64 random(2);
    block.bases = pack(test::random_bases(random, block.around.size()));
    while (block.kmer_starts.size() < block.around.size()) block.kmer_starts.append_bit(true);

    const std::vector<DictionaryEntry> entries = block.entries(shape, 31);
    const Range buckets{0, shape.buckets};
    const Dictionary dictionary(shape, buckets, DictionaryCode::encode(shape, buckets, entries));
    EXPECT_GT(entries.size(), TextBlock::length / (31 - shape.m + 1));
    for (const DictionaryEntry& entry : entries) {
        ASSERT_TRUE(block.own.contains(entry.position));
        const Bucket bucket = dictionary.bucket(shape.bucket_of(
            canonical_mmer(block.bases.forward(entry.position - block.around.begin), shape.m)));
        std::vector<std::uint64_t> positions;
        for (std::uint64_t at = 0; at < bucket.size(); ++at) positions.push_back(bucket[at]);
        ASSERT_THAT(positions, testing::Contains(entry.position));
    }
}

TEST(Fraction, IsExactWhereBinaryIsNot) {
    for (std::uint64_t percent = 0; percent <= 100; ++percent) {
        const index::Fraction fraction(std::stold(std::to_string(percent) + "e-2"));
        for (const std::uint64_t total : {1ULL, 10ULL, 120ULL, 700ULL, 100ULL << 40}) {
            EXPECT_EQ(fraction.of(total), divide_up(percent * total, 100));
        }
    }
}

}  // namespace
}  // namespace chromawalk::kmer
