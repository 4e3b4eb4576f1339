#include "chromawalk/core/query/count_kernels.hpp"

#include <array>
#include <random>
#include <vector>

#include <gmock/gmock.h>

namespace chromawalk::query {
namespace {

using Counts = std::vector<std::uint16_t>;
using Bitmap = std::vector<std::uint32_t>;

constexpr std::array<std::uint16_t, 8> edges{0, 1, 255, 256, 32767, 32768, 65534, 65535};

TEST(CountKernels, ThePlainOnesComeFirstAndWrapAround) {
    const CountKernels& plain = CountKernels::supported().front();
    EXPECT_EQ(plain.name, "plain");
    Counts counts(64, 5);
    plain.add(counts.data(), Bitmap{0b110, 1U << 31}, 10);
    plain.add(counts.data(), Bitmap{0b100, 0}, 65533);
    EXPECT_EQ((Counts{counts[0], counts[1], counts[2], counts[63]}), (Counts{5, 15, 12, 15}));
    Bitmap passing(2, ~0U);
    EXPECT_EQ(plain.at_least(counts.data(), 15, passing), 2U);
    EXPECT_EQ(passing, (Bitmap{0b10, 1U << 31}));
    EXPECT_EQ(plain.maximum(counts.data(), 2), 15);
}

TEST(CountKernels, AllAgreeWithThePlainOnes) {
    std::mt19937_64 random(1);
    const CountKernels& plain = CountKernels::supported().front();
    for (const CountKernels& kernels : CountKernels::supported()) {
        for (const std::size_t words : {0, 1, 2, 3, 17, 256}) {
            SCOPED_TRACE(testing::Message() << kernels.name << ", " << words << " words");
            // The counts start unaligned, and those around them must stay.
            Counts counts(32 * words + 33);
            for (std::uint16_t& count : counts)
                count =
                    random() % 2 == 0 ? edges[random() % edges.size()] : static_cast<std::uint16_t>(random());
            for (const std::uint16_t value : edges) {
                Bitmap bitmap(words);
                for (std::uint32_t& word : bitmap) word = static_cast<std::uint32_t>(random());
                Counts expected = counts;
                plain.add(&expected[1], bitmap, value);
                kernels.add(&counts[1], bitmap, value);
                ASSERT_EQ(counts, expected) << value;

                Bitmap passing(words);
                ASSERT_EQ(kernels.at_least(&counts[1], value, bitmap),
                          plain.at_least(&counts[1], value, passing));
                ASSERT_EQ(bitmap, passing) << value;
                ASSERT_EQ(kernels.maximum(&counts[1], words), plain.maximum(&counts[1], words));
            }
        }
    }
}

}  // namespace
}  // namespace chromawalk::query
