#include "chromawalk/core/kmer/packed_letters.hpp"

#include <random>

#include <gmock/gmock.h>

#include "support/reference_index.hpp"

namespace chromawalk::test {
namespace {

using kmer::PackedLetters;
using kmer::Strand;

unsigned base_at(const PackedLetters& packed, Strand strand, std::uint32_t position) {
    return packed.words(strand)[position / 32] >> (2 * (position % 32)) & 3;
}

TEST(PackedLetters, AgreeWithTheCodeOfEveryByteOnBothStrands) {
    std::mt19937_64 random(1);
    PackedLetters packed;
    for (unsigned byte = 0; byte < 256; ++byte) {
        std::string letters = random_bases(random, 1 + random() % 200, "ACGTUacgtu");
        const std::size_t odd = random() % letters.size();
        letters[odd] = static_cast<char>(byte);
        packed.assign(letters);

        std::string found(letters.size(), '-');
        packed.for_each_stretch({0, letters.size()}, 1, [&](Range stretch) {
            for (auto at = static_cast<std::uint32_t>(stretch.begin); at < stretch.end; ++at) {
                const unsigned base = base_at(packed, Strand::forward, at);
                found[at - PackedLetters::margin] = "ACGT"[base];
                EXPECT_EQ(base_at(packed, Strand::reverse, packed.mirrored(at, 1)), 3 - base);
            }
        });
        for (char& letter : letters)
            letter = kmer::code_of(letter) == kmer::no_base ? '-' : "ACGT"[kmer::code_of(letter)];
        EXPECT_EQ(found, letters) << byte;
    }
}

TEST(PackedLetters, StretchesEndWithTheirRangeAndHoldAKmer) {
    PackedLetters packed;
    packed.assign("ACGTACNACGNNACGTACGTAC");
    std::vector<Range> found;
    packed.for_each_stretch({1, 17}, 4, [&](Range stretch) {
        found.push_back({stretch.begin - PackedLetters::margin, stretch.end - PackedLetters::margin});
    });
    EXPECT_THAT(found, testing::ElementsAre(Range{1, 6}, Range{12, 17}));
}

}  // namespace
}  // namespace chromawalk::test
