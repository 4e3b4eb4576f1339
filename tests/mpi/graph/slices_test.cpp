#include <map>
#include <random>
#include <string>
#include <string_view>
#include <vector>

#include <fmt/format.h>
#include <gmock/gmock.h>

#include "chromawalk/io/text/line_reader.hpp"
#include "chromawalk/mpi/graph/load.hpp"
#include "chromawalk/mpi/graph/sliced_text.hpp"
#include "io/text_samples.hpp"
#include "mpi/world.hpp"

namespace chromawalk::test {
namespace {

/// Lines of any length, with every ending and mark that a LineReader knows, and the magic of other formats.
std::string odd_lines(unsigned seed) {
    const std::vector<std::string> parts{"\n",       "\n",           "\r\n", "\r",
                                         "\r\r\n",   "\xef\xbb\xbf", "\x1a", "\xff\xfe",
                                         "\x1f\x8b", "a\tb",         "#",    std::string(90, 'x')};
    std::mt19937 random(seed);
    std::string text = "a\tb";
    for (unsigned count = seed * seed; count > 0; --count) text += parts[random() % parts.size()];
    return text;
}

/// Collective. Expects every line once, under its number. Returns the lines that this rank read.
std::uint64_t expect_lines_of(const std::string& path, std::size_t block_bytes) {
    std::vector<std::string> expected;
    io::LineReader reader(path);
    while (const auto line = reader.next_line()) expected.emplace_back(*line);

    mpi::Job job = make_job();
    mpi::SlicedText text(job, path, block_bytes);
    std::map<std::uint64_t, std::string> own;
    while (auto blocks = text.next_round()) {
        for (io::TextBlock& block : *blocks) {
            io::for_each_line(block, path, [&](std::span<char> line, std::uint64_t number) {
                own[number - 1] = {line.data(), line.size()};
            });
        }
    }
    EXPECT_TRUE(text.is_complete());
    std::vector<std::uint64_t> readers(expected.size());
    for (const auto& [index, line] : own) {
        EXPECT_EQ(line, expected.at(index));
        ++readers.at(index);
    }
    world().sum(readers);
    EXPECT_THAT(readers, testing::Each(1));
    return own.size();
}

TEST(SlicedText, HasEachLineOnceWhereverTheSlicesEnd) {
    const SharedDir dir;
    for (const unsigned seed : {0U, 1U, 3U, 8U, 13U, 20U}) {
        SCOPED_TRACE(seed);
        const std::string text = odd_lines(seed);
        for (const std::size_t block_bytes : {3, 50, 100'000}) {
            expect_lines_of(dir.write("text", text), block_bytes);
            expect_lines_of(dir.write("text.gz", bgzip_in_blocks(text, 37)), 8 * block_bytes);
        }
    }
    for (const std::string_view tiny : {"", "\n", "a"}) expect_lines_of(dir.write("tiny", tiny), 100);
}

TEST(SlicedText, EveryRankReadsItsShare) {
    const SharedDir dir;
    std::string text;
    for (unsigned line = 1000; line < 4000; ++line) text += fmt::format("a\t{}\n", line);
    for (const std::string& content : {text, bgzip_in_blocks(text, 100)})
        EXPECT_LT(expect_lines_of(dir.write("text", content), 1000), 3300 / world().size());
}

TEST(SlicedText, LeavesStreamsAndWideEncodingsToOneRank) {
    const SharedDir dir;
    mpi::Job job = make_job();
    for (const std::string& content : {gzip("a\tb\n"),
                                       std::string("\xff\xfe"
                                                   "a\0\t\0b\0",
                                                   8),
                                       bgzip_in_blocks(gzip("a\tb\n"), 100)}) {
        mpi::SlicedText text(job, dir.write("text", content), 100);
        EXPECT_FALSE(text.next_round().has_value());
        EXPECT_FALSE(text.is_complete());
    }
}

std::string chain_of_edges(Range sources) {
    std::string text;
    for (auto node = sources.begin; node < sources.end; ++node)
        text += fmt::format("n{}\tn{}\t1\n", node, node + 1);
    return text;
}

TEST(GraphSlices, OneRankReadsOnWhereBgzipGivesWayToGzip) {
    const SharedDir dir;
    mpi::Job job = make_job();
    mpi::GraphSource source;
    source.path = dir.write("edges.gz", bgzip_in_blocks(chain_of_edges({0, 2000}), 300) +
                                            gzip(chain_of_edges({2000, 2100})) +
                                            bgzip_in_blocks(chain_of_edges({2100, 2500}), 300));
    source.block_bytes = 400;
    source.combine = graph::Combine::sum;
    const graph::Graph graph = mpi::load_graph(job, source);
    EXPECT_EQ(graph.edge_list().weights, std::vector<double>(2500, 1));
    for (graph::Node node = 0; node < graph.nodes(); ++node)
        EXPECT_EQ(graph.names()[node], fmt::format("n{}", node));
}

TEST(GraphSlices, TheFirstBadLineIsNamedWhoeverReadsIt) {
    const SharedDir dir;
    mpi::GraphSource source;
    // The lines that tell the format are sound, and the last case has its only fault in the last line.
    constexpr std::uint64_t lines = 3000;
    for (const std::uint64_t bad : {1100U, 1700U, 2500U, 3000U}) {
        std::string text = "# comment\r\n" + chain_of_edges({2, bad});
        for (std::uint64_t line = bad; line <= lines; ++line) text += "a\tb\t-1\n";
        for (const std::string& content : {text, bgzip_in_blocks(text, 500)}) {
            source.path = dir.write("edges", content);
            source.block_bytes = bad % 1000 == 0 ? 100'000 : 700;
            const auto load = [&] {
                mpi::Job job = make_job();
                static_cast<void>(mpi::load_graph(job, source));
            };
            EXPECT_THAT([&] { world().run(load); }, fails_with(fmt::format("edges:{}: ", bad)));
        }
    }
}

}  // namespace
}  // namespace chromawalk::test
