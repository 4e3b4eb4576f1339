#include "apps/index/fixture.hpp"

namespace chromawalk::test {
namespace {

using CompressedOutput = IndexCommandTest;

TEST_F(CompressedOutput, IsWhatTheUsualProgramsUnpack) {
    if (shell("command -v xz && command -v bzip2 && command -v zstd").status != 0)
        GTEST_SKIP() << "xz, bzip2 or zstd is not installed";
    const Records genes = gene_family(100);
    output_of(build_by_record(genes));
    const std::string reads = dir.write("reads.fa", to_fasta(reads_from(genes, 1, 2000)));
    const std::string graph = dir.write("edges.txt", "a b\nb c\nc a\nc d\n");
    const std::vector<std::pair<Arguments, unsigned>> commands{
        {{"query", index, reads, "-t", "2"}, 3},
        {{"query", index, dir.write("none.fa", ""), "--format", "themisto"}, 0},
        {{"walk", graph, "--walks-per-node", "500", "-t", "2"}, 2},
        {{"graph", "convert", graph}, 0}};
    for (const auto& [command, ranks] : commands) {
        const std::string plain = output_of(command);
        for (const auto& [ending, program] :
             {std::pair{"gz", "gzip"}, {"xz", "xz"}, {"bz2", "bzip2"}, {"zst", "zstd"}}) {
            const std::string path = dir.path(fmt::format("out.{}", ending));
            output_of(command + Arguments{"-o", path}, ranks);
            const Outcome unpacked = shell(fmt::format("{} -d <{}", program, quote(path)));
            EXPECT_EQ(unpacked.status, 0) << unpacked.err;
            EXPECT_TRUE(unpacked.out == plain) << command.front() << " " << ending;
            EXPECT_LT(read_file(path).size(), plain.size() / 2 + 100);
        }
    }
}

TEST_F(CompressedOutput, KeepsTheFormatThatItsNameAsksFor) {
    output_of(build_by_record(gene_family(2)));
    output_of({"export", index, "-o", dir.path("graph.gfa.zst")});
    EXPECT_EQ(output_of({"overlap", "stats", dir.path("graph.gfa.zst")}),
              output_of({"overlap", "stats",
                         dir.write("graph.gfa", output_of({"export", index, "--format", "gfa"}))}));
    for (const std::string command : {"walk", "embed"})
        expect_error(run({command, dir.write("edges.txt", "a b\n"), "-o", dir.path("x.h5.xz")}),
                     "only text can be compressed", 2);
}

}  // namespace
}  // namespace chromawalk::test
