#include "chromawalk/core/annotation/row_sampler.hpp"

#include <map>

#include <gtest/gtest.h>

namespace chromawalk::test {
namespace {

using annotation::RowSampler;

/// The rows of each size that are drawn from 50,000 of 2 labels and 50,000 of 200.
std::map<std::uint32_t, double> draw(std::uint64_t most_rows, std::uint64_t most_bits) {
    constexpr std::uint64_t rows = 100'000;
    const auto size_of = [](std::uint64_t row) { return row % 2 == 0 ? 2U : 200U; };
    RowSampler::Histogram bits{};
    for (std::uint64_t row = 0; row < rows; ++row) bits[RowSampler::class_of(size_of(row))] += size_of(row);
    const RowSampler sampler(rows, bits, most_rows, most_bits, 1);
    std::map<std::uint32_t, double> drawn;
    for (std::uint64_t row = 0; row < rows; ++row)
        drawn[size_of(row)] += sampler.draws(row, size_of(row)) ? 1 : 0;
    return drawn;
}

TEST(RowSampler, TakesAllThatFits) {
    EXPECT_EQ(draw(100'000, 10'100'000), (std::map<std::uint32_t, double>{{2, 50'000}, {200, 50'000}}));
}

TEST(RowSampler, ThinsAllRowsAlikeForTheLimitOnRows) {
    for (const auto& [size, rows] : draw(20'000, 10'100'000)) EXPECT_NEAR(rows, 10'000, 400) << size;
}

TEST(RowSampler, ThinsLongRowsMoreForTheLimitOnBits) {
    auto drawn = draw(100'000, 1'000'000);
    EXPECT_NEAR(2 * drawn[2] + 200 * drawn[200], 1'000'000, 60'000);
    EXPECT_NEAR(drawn[2] / drawn[200], 8, 0.5);
}

}  // namespace
}  // namespace chromawalk::test
