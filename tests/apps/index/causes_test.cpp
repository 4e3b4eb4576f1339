#include "apps/index/fixture.hpp"

// Ordinary mistakes with files and pipes, whose messages must name the cause.
namespace chromawalk::test {
namespace {

using namespace std::string_literals;

class Causes : public IndexCommandTest {
protected:
    void SetUp() override { output_of(build_by_record(gene_family(2))); }
};

TEST_F(Causes, OtherFormatsOfKmersAreNamed) {
    expect_error(run({"build", dir.write("db.kff", "KFF\1\0\x1b\1\1\0\0\0\0"s), "-o", index}),
                 "without -okff");
    expect_error(run({"query", index, dir.write("db.kmc_pre", "KMCP\0\0\0\0\0\0\0\0"s)}),
                 "part of a KMC database");
}

TEST_F(Causes, AStoredFileCannotGoToAPipe) {
    for (const std::string command :
         {"build input.fa -o /dev/stdout", "convert index.h5 -o /dev/fd/1", "build input.fa -o >(cat)"})
        expect_error(script("cw " + command + " | wc -c"), "is a device or a pipe");
}

TEST_F(Causes, AStoredFileCannotComeFromAPipeOrCompressed) {
    expect_error(script("cw query <(cat index.h5) input.fa"), "cannot be read from a pipe");
    expect_error(script("cw graph report <(cat index.h5)"), "cannot come from a pipe");
    expect_error(script("gzip -k index.h5; cw stats index.h5.gz"), "while it is compressed");
    expect_error(script("cw query input.fa index.h5"), "are the arguments in order?");
}

TEST_F(Causes, ALauncherDropsProcessSubstitutions) {
    for (const std::string command : {"build -o other.h5", "query index.h5", "graph report"})
        expect_error(script("cw " + command + " <(cat input.fa)", 2), "do not pass on <(...)");
    expect_error(script("cw query index.h5 input.fa -o >(cat)", 2), "do not pass on >(...)");
}

TEST_F(Causes, ALabelMapWithItsLabelsFirstIsNoticed) {
    const auto log_with = [&](const std::string& map) {
        return run({"build", dir.write("contigs.fa", ">c1\nACGTACGT\n"), "-k", "5", "--label-by", "record",
                    "--label-map", dir.write("map", map), "-o", index, "--quiet"})
            .err;
    };
    EXPECT_THAT(log_with("binA\tc1\n"), testing::HasSubstr("the record 'c1' is listed as a label"));
    for (const char* map : {"c1\tbinA\n", "c1\tc1\n", "clustername\tcontigname\nbinA\tc1\n"})
        EXPECT_EQ(log_with(map), "") << map;
}

TEST_F(Causes, AnIndexIsNotCompressedWhateverItsName) {
    EXPECT_THAT(script("cw build input.fa -o other.h5.xz").err,
                testing::HasSubstr("is written as plain HDF5"));
}

// Sanitizers need more address space.
#if !defined(__SANITIZE_ADDRESS__) && !defined(__SANITIZE_THREAD__)
TEST_F(Causes, ARecordBeyondTheMemoryIsAnsweredOrNamed) {
    dir.write("graph.gfa", "S\ta\t*\n");
    const Outcome answered = script(
        R"(ulimit -v 700000; cw query index.h5 -t 1 <(echo '>a'; head -c 700M /dev/zero | tr '\0' N))");
    EXPECT_EQ(answered.status, 0) << answered.err;
    EXPECT_THAT(answered.err, testing::HasSubstr("answered 1 read,"));
    expect_error(
        script(
            R"(ulimit -v 700000; cw overlap convert graph.gfa -t 1 --reads <(echo '>a'; tr '\0' A </dev/zero))"),
        "letters of the record 'a'");
}
#endif

}  // namespace
}  // namespace chromawalk::test
