#include "chromawalk/core/compaction/count_filter.hpp"

#include <random>

#include <gtest/gtest.h>

namespace chromawalk::test {
namespace {

using compaction::LabelledRun;
using compaction::RunBases;

std::vector<std::uint32_t> counted_run(unsigned k, const RunBases& bases, unsigned kmers,
                                       std::uint16_t count) {
    const annotation::Label label = 0;
    compaction::RunWriter writer(k);
    writer.add_row({{&label, 1}, 1});
    writer.lengthen_row(kmers);
    const LabelledRun run = writer.finish(bases, {false, false}, count);
    return {run.words().begin(), run.words().end()};
}

// Every other run shares one k-mer with a further run, on the other strand.
TEST(CountFilter, KeepsWhatAddsUpAndRulesOutMostOfTheRest) {
    std::mt19937_64 random(1);
    for (const unsigned k : {15, 31, 32, 33, 63}) {
        std::vector<std::vector<std::uint32_t>> runs;
        for (int i = 0; i < 100; ++i) {
            const RunBases bases{{random(), random(), random(), random()}};
            const auto kmers = static_cast<unsigned>(1 + random() % LabelledRun::max_kmers);
            runs.push_back(counted_run(k, bases, kmers, 1));
            runs.push_back(
                counted_run(k, bases.reverse_complement(k + static_cast<unsigned>(random() % kmers)), 1, 2));
            runs.push_back(counted_run(k, {{random(), random(), random()}}, 10, 1));
        }
        compaction::CountFilter filter({k, true});
        filter.reset(runs.size(), 3);
        for (const auto& words : runs) filter.add(LabelledRun(words.data()));
        std::array<int, 3> kept{};
        for (std::size_t i = 0; i < runs.size(); ++i)
            kept[i % 3] += filter.may_suffice(LabelledRun(runs[i].data())) ? 1 : 0;
        EXPECT_EQ(kept[0], 100) << k;
        EXPECT_EQ(kept[1], 100) << k;
        EXPECT_LT(kept[2], 30) << k;
    }
}

}  // namespace
}  // namespace chromawalk::test
