#include "chromawalk/io/index/sample_list.hpp"

#include "support/temp_dir.hpp"
#include "text_samples.hpp"

namespace chromawalk::test {
namespace {

using Samples = std::vector<io::Sample>;

class SampleList : public testing::Test {
protected:
    [[nodiscard]] Samples read(const std::string& text) const {
        return io::read_sample_list(dir_.write("list", text));
    }

    TempDir dir_;
    std::string a_ = dir_.write("a.fa", "");
    std::string b_ = dir_.write("reads/b.fq.gz", "");
};

TEST_F(SampleList, SkipsTitlesAndHeaders) {
    for (const std::string heading : {"", "label,path\n", "Sample ID,fastq_1,fastq_2\n", "Probe,File name\n",
                                      "Gut study,,\n\nname,file\n", "Table S1\n"}) {
        EXPECT_EQ(read(heading + "x,a.fa\ny," + b_), (Samples{{"x", a_}, {"y", b_}})) << heading;
    }
}

TEST_F(SampleList, TakesFurtherFilesAndIgnoresOtherColumns) {
    EXPECT_EQ(read("sample\ta.fa\tliver\t\treads/b.fq.gz\treads\n"),
              (Samples{{"sample", a_}, {"sample", b_}}));
}

TEST_F(SampleList, KeepsOddSpacesInPathsOnly) {
    const std::string path = dir_.write("E\u00a0coli.fa", "");
    EXPECT_EQ(read("E\u00a0coli\t" + path), (Samples{{"E coli", path}}));
    EXPECT_EQ(io::label_of_file(path), "E coli");
}

TEST_F(SampleList, PrefersTheCurrentFolder) {
    const auto before = std::filesystem::current_path();
    dir_.write("reads/a.fa", "");
    std::filesystem::current_path(dir_.path("reads"));
    EXPECT_EQ(read("x\ta.fa\n"), (Samples{{"x", "a.fa"}}));
    std::filesystem::current_path(before);
}

TEST_F(SampleList, NeverTakesABrokenSampleForAHeader) {
    for (const std::string row : {"x\tgone.fa", "sample\tgone.fa", "sample\tdata/gone", "sample1\tfile1",
                                  "x\tNA", "x", "x gone.fa", "\ta.fa", "x\treads/", "x\ta.fa\tgone_2.fq"}) {
        EXPECT_THAT([&] { return read(row + "\ny\ta.fa\nz\ta.fa\n"); }, fails_with("list:1: ")) << row;
    }
}

TEST_F(SampleList, ExplainsSwappedColumns) {
    EXPECT_THAT([&] { return read("a.fa\tx\n"); }, fails_with("list:1: the file is in column 1"));
    EXPECT_THAT([&] { return read("path\tlabel\na.fa\tx\n"); },
                fails_with("list:2: the file is in column 1"));
}

TEST_F(SampleList, RejectsAListWithoutSamples) {
    EXPECT_THAT([&] { return read("label\tpath\n"); }, fails_with("lists no samples"));
}

TEST(LabelOfFile, DropsFolderAndKnownEndingsOnly) {
    EXPECT_EQ(io::label_of_file("a.b/E.coli.FASTA.Gz"), "E.coli");
    EXPECT_EQ(io::label_of_file("GCF_000005845.2.fna"), "GCF_000005845.2");
    EXPECT_EQ(io::label_of_file("run.1.zst"), "run.1");
    EXPECT_EQ(io::label_of_file("dir/.fa"), ".fa");
    EXPECT_EQ(io::label_of_file("-"), "stdin");
}

}  // namespace
}  // namespace chromawalk::test
