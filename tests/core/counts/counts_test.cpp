#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <optional>
#include <random>
#include <vector>

#include <gmock/gmock.h>

#include "chromawalk/core/counts/histogram.hpp"
#include "chromawalk/core/counts/tile.hpp"
#include "chromawalk/core/counts/valley.hpp"

namespace chromawalk::counts {
namespace {

constexpr Label labels = 5;

/// Of each label and node; 0 where it lacks the node.
using Dense = std::array<std::array<std::uint64_t, tile_nodes>, labels>;

std::vector<Span> random_spans(std::mt19937_64& random) {
    std::vector<Span> spans(random() % 60);
    const std::uint64_t most = std::uint64_t{1} << random() % 33;
    for (Span& span : spans) {
        const auto begin = static_cast<std::uint16_t>(random() % tile_nodes);
        span = {static_cast<Label>(random() % labels), std::max(static_cast<Count>(random() % most), 1U),
                begin, static_cast<std::uint16_t>(begin + 1 + random() % (tile_nodes - begin))};
    }
    return spans;
}

Dense dense(const std::vector<Span>& spans) {
    Dense counts{};
    for (const Span& span : spans) {
        for (unsigned node = span.begin; node < span.end; ++node)
            counts[span.label][node] =
                std::min<std::uint64_t>(counts[span.label][node] + span.count, most_count);
    }
    return counts;
}

TEST(SpanSum, GivesMaximalSpansOfTheSaturatedSums) {
    std::mt19937_64 random(1);
    SpanSum sum;
    for (int round = 0; round < 300; ++round) {
        std::vector<Span> spans = random_spans(random);
        const Dense expected = dense(spans);
        sum(spans);
        ASSERT_EQ(dense(spans), expected);
        for (std::size_t i = 1; i < spans.size(); ++i) {
            const Span& before = spans[i - 1];
            ASSERT_LE(std::pair(before.label, before.end), std::pair(spans[i].label, spans[i].begin));
            ASSERT_FALSE(before.label == spans[i].label && before.end == spans[i].begin &&
                         before.count == spans[i].count);
        }
    }
}

TEST(CountTile, GivesEachCountBackWithinTheTolerance) {
    std::mt19937_64 random(2);
    TileEncoder encoder(labels);
    for (int round = 0; round < 600; ++round) {
        const Tolerance tolerance{round % 2 == 0 ? 0 : random() % (Tolerance::one + 1)};
        std::vector<Span> spans = random_spans(random);
        SpanSum()(spans);
        std::uint64_t stored_sum = 0;
        for (Label label = 0; label < labels; ++label) {
            std::vector<Span> own = spans;
            std::erase_if(own, [&](const Span& span) { return span.label != label; });
            stored_sum += encoder.add(own, tolerance);
        }
        bits::BitString code;
        encoder.finish(code);

        const Tile tile({code, {0, code.size()}}, labels);
        std::uint64_t sum = 0;
        for (const Span& span : spans) {
            tile.steps_of(span.label).for_each({span.begin, span.end}, [&](Range nodes, Count count) {
                const std::uint64_t error = std::max(count, span.count) - std::min(count, span.count);
                EXPECT_LE(error * Tolerance::one, span.count * tolerance.millionths);
                EXPECT_GT(count, 0U);
                sum += nodes.size() * count;
            });
        }
        ASSERT_EQ(sum, stored_sum);
    }
}

TEST(CountTile, CountsOfOneTakeNoBits) {
    TileEncoder encoder(labels);
    EXPECT_EQ(encoder.add(std::vector<Span>{{2, 1, 0, 10}, {2, 1, 50, 256}}, {}), 216U);
    bits::BitString code;
    encoder.finish(code);
    EXPECT_EQ(code.size(), 0U);
}

TEST(Histogram, HasTheLowerMedian) {
    std::mt19937_64 random(3);
    Histogram histogram;
    for (const unsigned bins : {1, 2, 3, 5000, 10}) {
        std::vector<std::uint64_t> counts;
        std::uint64_t sum = 0;
        for (unsigned i = 0; i < bins; ++i) {
            const Histogram::Bin bin{1 + random() % 2000, bins == 2 ? 2 : 1 + random() % 3};
            histogram.add(bin);
            counts.insert(counts.end(), bin.kmers, bin.count);
            sum += bin.count * bin.kmers;
        }
        std::ranges::sort(counts);
        const Histogram::Summary summary = histogram.take_summary();
        EXPECT_EQ(summary.median, counts[(counts.size() - 1) / 2]);
        EXPECT_EQ(summary.sum, sum);
    }
}

/// A genome's k-mers, or those of its errors.
struct Source {
    unsigned kmers;
    double coverage;
};

std::optional<std::uint64_t> valley_of(const std::vector<Source>& sources, std::uint64_t seed = 1) {
    std::mt19937_64 random(seed);
    Histogram spectrum;
    for (const auto [kmers, coverage] : sources) {
        std::poisson_distribution<std::uint64_t> count(coverage);
        for (unsigned kmer = 0; kmer < kmers; ++kmer) {
            if (const std::uint64_t seen = count(random); seen > 0) spectrum.add({seen, 1});
        }
    }
    return find_valley(spectrum.take_bins());
}

TEST(Valley, LiesBetweenTheErrorsAndTheGenome) {
    const auto between = [](unsigned least, unsigned most) {
        return testing::Optional(testing::AllOf(testing::Ge(least), testing::Le(most)));
    };
    EXPECT_THAT(valley_of({{200'000, 0.1}, {20'000, 10}}), between(3, 4));
    EXPECT_THAT(valley_of({{200'000, 0.3}, {20'000, 30}}), between(5, 14));
    EXPECT_THAT(valley_of({{200'000, 2}, {20'000, 1000}}), between(10, 850));
    EXPECT_THAT(valley_of({{200'000, 0.3}, {20'000, 20}, {10'000, 200}}), between(4, 8)) << "a plasmid";
}

TEST(Valley, IsNotFoundWhereThereIsNone) {
    EXPECT_FALSE(valley_of({}));
    for (std::uint64_t seed = 0; seed < 20; ++seed) {
        EXPECT_FALSE(valley_of({{5000, 30}}, seed)) << "no errors";
        EXPECT_FALSE(valley_of({{20'000, 0.1}, {5000, 1.5}}, seed)) << "low coverage";
        std::vector<Source> metagenome;
        metagenome.reserve(40);
        for (int species = 0; species < 40; ++species)
            metagenome.push_back({500, std::pow(1.2, species) / 10});
        EXPECT_FALSE(valley_of(metagenome, seed));
    }
    const std::vector<Histogram::Bin> assembly{{1, 4'500'000}, {2, 12'000}, {3, 3000}, {4, 900}, {7, 6000}};
    EXPECT_FALSE(find_valley(assembly));
}

}  // namespace
}  // namespace chromawalk::counts
