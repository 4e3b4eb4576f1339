#include "chromawalk/io/index/sample_list.hpp"

#include "chromawalk/io/index/file_labels.hpp"
#include "support/temp_dir.hpp"
#include "text_samples.hpp"

namespace chromawalk::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using Samples = std::vector<io::Sample>;

class SampleList : public testing::Test {
protected:
    Samples read(const std::string& text) {
        warnings_.clear();
        return io::read_sample_list(dir_.write("list", text), warnings_);
    }

    TempDir dir_;
    std::string a_ = dir_.write("a.fa", "");
    std::string b_ = dir_.write("reads/b.fq.gz", "");
    std::string first_ = dir_.write("s_R1.fastq", "");
    std::string second_ = dir_.write("s_R2.fastq", "");
    std::vector<std::string> warnings_;
};

TEST_F(SampleList, SkipsTitlesAndHeaders) {
    for (const std::string heading : {"", "label,path\n", "Sample ID,fastq_1,fastq_2\n", "Probe,File name\n",
                                      "Gut study,,\n\nname,file\n", "Table S1\n"}) {
        EXPECT_EQ(read(heading + "x,a.fa\ny," + b_), (Samples{{"x", a_}, {"y", b_}})) << heading;
    }
}

TEST_F(SampleList, TakesFurtherFilesAndCountsOtherCells) {
    EXPECT_EQ(read("sample\ta.fa\tliver\t\treads/b.fq.gz\treads\n"),
              (Samples{{"sample", a_}, {"sample", b_}}));
    EXPECT_THAT(warnings_, ElementsAre(HasSubstr("list:1: 'liver' is not a file, and is not read (2 such")));
}

TEST_F(SampleList, TakesAPathALine) {
    for (const std::string heading : {"", "path\n", "# my genomes\n"}) {
        EXPECT_EQ(read(heading + "a.fa\n" + b_), (Samples{{"", a_}, {"", b_}})) << heading;
        EXPECT_THAT(warnings_, IsEmpty()) << heading;
    }
    const std::string odd = dir_.write("E coli, K-12.fa", "");
    EXPECT_EQ(read("E coli, K-12.fa\na.fa\n"), (Samples{{"", odd}, {"", a_}}));
    EXPECT_THAT([&] { return read("a.fa\ngone.fa\n"); }, fails_with("list:2: 'gone.fa' is not a file"));
}

TEST_F(SampleList, KeepsBothMatesInEveryForm) {
    for (const char* text : {
             "s\ts_R1.fastq\ts_R2.fastq\n",
             "s_R1.fastq\ts_R2.fastq\n",
             "s_R1.fastq s_R2.fastq\n",
             "R1,R2\ns_R1.fastq,s_R2.fastq\n",
             "s : s_R1.fastq ; s_R2.fastq\n",
             "s:s_R1.fastq;s_R2.fastq\n",
             "s\ts_R1.fastq,s_R2.fastq\n",
             "sample,fastq_1,fastq_2,strandedness\ns,s_R1.fastq,s_R2.fastq,auto\n",
             "sample,group,short_reads_1,short_reads_2,long_reads\ns,0,s_R1.fastq,s_R2.fastq,\n",
             "fastq_1\tfastq_2\tsample\ns_R1.fastq\ts_R2.fastq\ts\n",
             "run,sample,fastq_1,fastq_2\nrun1,s,s_R1.fastq,s_R2.fastq\n",
             "condition,id,fastq_1,fastq_2\ncontrol,s,s_R1.fastq,s_R2.fastq\n",
             "study,biosample,fastq_1,fastq_2\nP1,s,s_R1.fastq,s_R2.fastq\n",
             ",strain,r1,r2\n7,s,s_R1.fastq,s_R2.fastq\n",
             "sample,fastq_1,fastq_2,fastq_ftp\ns,s_R1.fastq,s_R2.fastq,example.org/1.fq;example.org/2.fq\n",
             "patient,sample,lane,fastq_1,fastq_2\np,s,1,s_R1.fastq,NA\np,s,2,s_R2.fastq,\n",
             "#SampleID\tforward-absolute-filepath\treverse-absolute-filepath\ns\ts_R1.fastq\ts_R2.fastq\n",
         }) {
        EXPECT_EQ(read(text), (Samples{{"s", first_}, {"s", second_}})) << text;
        EXPECT_THAT(warnings_, IsEmpty()) << text;
    }
}

TEST_F(SampleList, TakesASheetsFileFromAnyOfItsColumns) {
    EXPECT_EQ(read("sample,fastq_1,fastq_2,fasta\nA,reads/b.fq.gz,,\nB,,,a.fa\n"),
              (Samples{{"A", b_}, {"B", a_}}));
    EXPECT_THAT([&] { return read("sample,fastq_1,fastq_2\nA,,\n"); },
                fails_with("list:2: the row has no file"));
}

TEST_F(SampleList, NamesAMateThatIsNoFile) {
    const std::string start = "sample,fastq_1,fastq_2\ns,s_R1.fastq,";
    EXPECT_THAT([&] { return read(start + "s_R2.fastg"); }, fails_with("list:2: 's_R2.fastg' is not a file"));
    EXPECT_THAT([&] { return read(start + "s3://bucket/s_R2.fastq"); }, fails_with("is a URL"));
    EXPECT_THAT([&] { return read("s : s_R1.fastq ; s_R3.fastq"); },
                fails_with("'s_R3.fastq' is not a file"));
    EXPECT_EQ(read(start + "s_R2"), (Samples{{"s", first_}}));
    EXPECT_THAT(warnings_, ElementsAre(HasSubstr("list:2: 's_R2' is not a file")));
    EXPECT_EQ(read("s_R0.fastq\ts_R2.fastq"), (Samples{{"s_R0.fastq", second_}}));
    EXPECT_THAT(warnings_, ElementsAre(HasSubstr("list:1: 's_R0.fastq' may be meant as a file")));
}

TEST_F(SampleList, WarnsOfFilesThatAreJoinedOrShared) {
    EXPECT_EQ(read("a.fa reads/b.fq.gz\n"), (Samples{{"a", a_}, {"a", b_}}));
    EXPECT_THAT(warnings_, ElementsAre(HasSubstr("list:1: 'a.fa' makes one sample with the other files")));
    read("sample,fastq,fasta\nA,s_R1.fastq,a.fa\nB,s_R2.fastq,a.fa\n");
    EXPECT_THAT(warnings_, ElementsAre(HasSubstr("a.fa' is read into several samples")));
    read("group,mouse,path\nfed,m1,s_R1.fastq\nfed,m2,a.fa\n");
    EXPECT_THAT(
        warnings_,
        ElementsAre(HasSubstr("list:3: column 1 ('group') gives the labels, so this row joins line 2")));
    read("s_R1.fastq.g\ts_R2.fastq\n");
    EXPECT_THAT(warnings_, ElementsAre(HasSubstr("may be meant as a file")));
}

TEST_F(SampleList, ExpandsAVariableAtThePathsStart) {
    ASSERT_EQ(setenv("CHROMAWALK_TEST_READS", dir_.path("reads").c_str(), 1), 0);
    EXPECT_EQ(read("x\t$CHROMAWALK_TEST_READS/b.fq.gz\ny\t${CHROMAWALK_TEST_READS}/b.fq.gz\n"),
              (Samples{{"x", b_}, {"y", b_}}));
}

TEST_F(SampleList, SaysThatKmtricksCountsAreNotUsed) {
    EXPECT_EQ(read("A : a.fa ! 2\nB : s_R1.fastq\n"), (Samples{{"A", a_}, {"B", first_}}));
    EXPECT_THAT(warnings_, ElementsAre(HasSubstr("the counts after '!' in 1 line")));
}

TEST_F(SampleList, ALabelMayBeTheNameOfItsFile) {
    EXPECT_EQ(read("a.fa\ta.fa\nb.fq.gz\treads/b.fq.gz\n"), (Samples{{"a.fa", a_}, {"b.fq.gz", b_}}));
    EXPECT_THAT(warnings_, IsEmpty());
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
    EXPECT_EQ(read("path\tlabel\na.fa\tx\n"), (Samples{{"x", a_}}));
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

TEST(LabelOfMates, IsWhatTheirNamesShare) {
    EXPECT_EQ(io::label_of_mates("x/gut_R1.fq.gz", "y/gut_R2.fq.gz"), "gut");
    EXPECT_EQ(io::label_of_mates("SRR11_1.fastq", "SRR11_2.fastq"), "SRR11");
    EXPECT_EQ(io::label_of_mates("a_S1_L001_R1_001.fq", "a_S1_L001_R2_001.fq"), "a_S1_L001");
    EXPECT_EQ(io::label_of_mates("left.fq", "right.fq"), "left");
}

}  // namespace
}  // namespace chromawalk::test
