#include "chromawalk/io/store/pages.hpp"

#include "apps/index/fixture.hpp"
#include "chromawalk/io/index/index_file.hpp"
#include "support/stored_datasets.hpp"

// Page tables let a query verify the parts of an index that it reads, and only those.
namespace chromawalk::test {
namespace {

class PageTables : public IndexCommandTest {
protected:
    void SetUp() override {
        std::mt19937_64 random(1);
        Records genomes;
        for (int i = 0; i < 3; ++i)
            genomes.push_back({fmt::format("genome{}", i), random_bases(random, 400'000)});
        build = build_by_record(genomes);
        output_of(build);
    }

    /// A copy of the index in which one byte of a dataset is flipped.
    [[nodiscard]] std::string damaged(std::string_view dataset, std::uint64_t byte) const {
        const std::vector<char> content = io::StoreReader(index, io::index_format).read<char>(dataset);
        std::string bytes = read_file(index);
        const std::size_t start = bytes.find(content.data(), 0, content.size());
        EXPECT_NE(start, std::string::npos);
        bytes.at(start + byte) ^= 1;
        return dir.write("damaged.h5", bytes);
    }

    Arguments build;
    const std::string text_table = io::Page::table_of(std::string(io::datasets::text));
};

TEST_F(PageTables, AreTheSameOnAnyRanks) {
    const auto alone = stored_datasets(index);
    EXPECT_TRUE(alone.contains(text_table));
    std::filesystem::remove(index);
    output_of(build, 3);
    EXPECT_EQ(stored_datasets(index), alone);
}

TEST_F(PageTables, AQueryNoticesTheDamageThatItTouchesAndCheckAll) {
    const index::Index opened = io::IndexFile(index).open();
    kmer::PathCursor paths(opened.graph);
    const kmer::NodeId node = opened.node_count() / 4;
    const std::uint64_t touched = paths.position_of(node) / 4;  // a byte holds four bases
    const std::string read = dir.write("read.fa", to_fasta({{"read", paths.spell({node, node + 1})}}));
    const std::string answer = output_of({"query", index, read});
    EXPECT_THAT(answer, testing::ContainsRegex("read\tgenome.\t1\t1\n"));

    expect_error(run({"query", damaged(io::datasets::text, touched), read}),
                 "/graph/text fails its checksum");
    expect_error(run({"query", damaged(text_table, 0), read}), text_table + " fails its checksum");

    const std::string elsewhere = damaged(io::datasets::text, 3 * touched);
    EXPECT_EQ(output_of({"query", elsewhere, read}), answer);
    expect_error(run({"check", elsewhere}), "/graph/text fails its checksum");
}

}  // namespace
}  // namespace chromawalk::test
