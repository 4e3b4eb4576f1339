#include "chromawalk/io/sequence/alignment_format.hpp"
#include "chromawalk/io/sequence/read_slices.hpp"
#include "chromawalk/io/sequence/read_stream.hpp"
#include "chromawalk/io/system/optional_library.hpp"
#include "support/temp_dir.hpp"
#include "text_samples.hpp"

namespace chromawalk::test {
namespace {

class Sam : public testing::Test {
protected:
    using Found = std::vector<std::string>;

    void SetUp() override {
        if (!io::is_built_with(io::Library::htslib)) GTEST_SKIP() << "this build has no htslib";
    }

    static std::string record(const std::string& name, unsigned flags, const std::string& bases) {
        const std::string cigar = bases == "*" ? "*" : fmt::format("{}M", bases.size());
        return fmt::format("{}\t{}\tchr1\t7\t60\t{}\t*\t0\t0\t{}\t*\tNM:i:0\n", name, flags, cigar, bases);
    }

    static Found reads_of(const std::string& bytes) {
        Found found;
        for (io::SequenceReader reader(trickle(bytes, 5)); reader.next_record();) {
            found.push_back(std::string(reader.name()) + " ");
            while (!reader.append_bases(found.back(), 3)) continue;
        }
        return found;
    }

    [[nodiscard]] Found pairs_of(const std::vector<std::string>& files) const {
        io::ReadSource source{{}, true};
        for (const std::string& text : files)
            source.paths.push_back(dir.write(std::to_string(source.paths.size()), text));
        const io::Reads reads = io::ReadStream({source}, 1000, 3).next(1 << 20);
        Found found;
        for (std::size_t i = 0; i < reads.size(); ++i)
            found.push_back(fmt::format("{} {}", reads.name(i), reads.letters(i)));
        return found;
    }

    const std::string header = "@HD\tVN:1.6\n@SQ\tSN:chr1\tLN:99\n";
    TempDir dir;
};

TEST_F(Sam, GivesEachReadOnceAsItWasSequenced) {
    const std::string body = record("a", 0, "ACGGT") + record("a", 256, "ACGGT") + record("a", 2064, "GG") +
                             record("b", 16, "AACMRSVWYHKDBNg") + record("none", 4, "*") +
                             record("c", 147, "TTG") + record("c", 355, "*") + record("c", 99, "CCA") +
                             record("failed", 512 + 1024, "GA");
    const Found expected{"a ACGGT", "b CNVHMDRWBSYKGTT", "c/1 CCA", "c/2 CAA", "failed GA"};
    for (const std::string& bytes :
         {header + body, body, gzip(header + body), bgzip(body), zstd("@CO\tnote\r\n" + body + "\n")})
        EXPECT_EQ(reads_of(bytes), expected);
    EXPECT_EQ(reads_of(header), Found());
}

TEST_F(Sam, CountsThePrimaryRecordsWithoutASequence) {
    const std::string path =
        dir.write("in", record("a", 4, "*") + record("b", 256, "*") + record("c", 77, "*"));
    io::SequenceReader reader(path);
    EXPECT_FALSE(reader.next_record());
    EXPECT_EQ(reader.missing_sequences().records, 2U);
    EXPECT_EQ(reader.missing_sequences().first_file, path);
}

TEST_F(Sam, NamesTheLineAndTheCause) {
    const std::string start = header + record("a", 0, "ACGT") + "b\t0\tchr1\t1\t0\t";
    const auto expect_fault = [&](const std::string& rest, const std::string& message) {
        EXPECT_THAT([&] { reads_of(start + rest); }, fails_with("input:4: " + message));
    };
    expect_fault("4M\t*\t0\t0\tAC", "a SAM record has 11 fields, but this has 10");
    expect_fault("4M\t*\t0\t0\tACGT\tII", "quality has 2 characters, sequence has 4");
    expect_fault("4M\t*\t0\t0\tT012\t*", "the sequence has other characters");
    expect_fault("5M\t*\t0\t0\tACGT\t*", "this is no valid SAM record");
    expect_fault("4M\t*\t0\t0\t==G=\t*", "'=' stands for bases that equal the reference");
}

TEST_F(Sam, PairsAreAdjacentInEitherOrderAndAnEmptyMateKeepsThemInStep) {
    EXPECT_EQ(pairs_of({record("a", 147, "TTG") + record("a", 2115, "C") + record("a", 99, "CCA") +
                        record("b", 77, "*") + record("b", 141, "GG")}),
              (Found{"a CCANCAA", "b NGG"}));
    EXPECT_EQ(pairs_of({record("a", 77, "*") + record("b", 77, "C"),
                        record("a", 141, "G") + record("b", 141, "T")}),
              (Found{"a NG", "b CNT"}));
}

TEST_F(Sam, ReadsThatAreNoMatesAreNeverPaired) {
    const std::string pair = record("a", 99, "A") + record("a", 147, "C");
    const auto expect_fault = [&](const std::vector<std::string>& files, const std::string& message) {
        EXPECT_THAT([&] { return pairs_of(files); }, fails_with(message));
    };
    expect_fault({pair + record("b", 99, "A") + record("c", 147, "C")},
                 "0:3: the mate of 'b' is not next to it");
    expect_fault({pair + record("b", 99, "A")}, "0:3: the mate of 'b' is not next to it");
    expect_fault({record("b", 0, "A") + record("b", 0, "C")}, "0:1: 'b' is not flagged as a mate");
    expect_fault({pair, pair}, "1:1: 'a/1' is not the second mate of 'a/1'");
}

TEST_F(Sam, IsNeverSliced) {
    for (const std::string& text :
         {header + record("a", 0, "AC"), header, record("a", 0, "AC"), std::string("BAM\1....")}) {
        for (const std::string& bytes : {text, bgzip_in_blocks(text, 1000)})
            EXPECT_FALSE(io::SliceableFile::inspect(dir.write("in", bytes))) << text;
    }
}

TEST(SamFormat, IsNotSeenInLookalikes) {
    for (const char* text : {"@HD\tVN:1\nACGT\n+\nIIII\n", "@RG\r\nAC\r\n", ">a\t0\tb\t1\t2\t*\nAC\n", "",
                             "a\t1000\t600\t1000\t+\tb\t900\t0\t390\t380\t400\t0\n",
                             "1\t2\t99\t300\t0\t0\t1\t300\t1\t300\t0\t55\n"})
        EXPECT_FALSE(io::looks_like_sam(text)) << text;
}

}  // namespace
}  // namespace chromawalk::test
