#include <csignal>

#include "apps/index/fixture.hpp"

namespace chromawalk::test {
namespace {

class Pipes : public IndexCommandTest {
protected:
    /// Runs `writer` beside a build from the FIFOs `a` and `b`.
    [[nodiscard]] Outcome build_beside(const std::string& writer, const Arguments& options,
                                       unsigned ranks = 0) const {
        const Arguments build{"build", "a", "b", "--label-by", "record", "-o", index};
        return shell(fmt::format("cd {} && rm -f a b && mkfifo a b\n({}) &>/dev/null &\n{}",
                                 quote(dir.path("")), writer, command_for(build + options, ranks)));
    }
};

TEST_F(Pipes, OneWriterMayFillThemInAnyOrder) {
    const Records records = gene_family(1200);
    output_of(build_by_record(records));
    const auto digest = stats(index)["digest"];
    for (const char* writer : {"head -n 1200 input.fa >b; tail -n +1201 input.fa >a",
                               R"(awk '/^>/ { pipe = n++ % 2 ? "a" : "b" } { print >pipe }' input.fa)"}) {
        for (const auto& [threads, ranks] : {std::pair{"1", 0U}, {"2", 0U}, {"1", 2U}}) {
            const Outcome outcome = build_beside(writer, {"-t", threads}, ranks);
            ASSERT_EQ(outcome.status, 0) << writer << outcome.err;
            EXPECT_EQ(stats(index)["digest"], digest);
        }
    }
}

TEST_F(Pipes, AnErrorInOneEndsTheBuildWhileTheOtherIsSilent) {
    expect_error(build_beside(R"(printf '@r\nACGT\n+\nII\n' >b)", {}), "b:");
}

TEST_F(Pipes, ASignalStopsABuildThatWaits) {
    const Outcome stopped = shell(fmt::format(
        "mkfifo {0}; {1} & pid=$!\nuntil [[ -e {2} ]] || ! kill -0 $pid; do sleep 0.01; done; sleep 0.2; "
        "kill $pid; wait $pid",
        quote(dir.path("a")), command_for({"build", dir.path("a"), "-o", index}), quote(index + ".work")));
    expect_error(stopped, "stopped by a signal", 75);
}

TEST_F(Pipes, ASignalStopsABuildThatWaitsForAListOrForMoreInput) {
    // The writer's open returns once the build has opened the pipe, and so has set its handlers.
    for (const std::string signal : {"TERM", "USR1"}) {
        for (const Arguments& input : {Arguments{"--list", "a"}, Arguments{"a"}}) {
            const std::string build = command_for(Arguments{"build", "-o", index} + input);
            expect_error(
                script(fmt::format("rm -f a; mkfifo a; {} & exec 3>a; kill -{} $!; wait $!", build, signal)),
                "stopped by a signal", 75);
        }
    }
}

TEST_F(Pipes, AQueryThatIsKilledLeavesNoFile) {
    output_of(build_by_record(gene_family(2)));
    const Outcome outcome =
        script("mkdir out; mkfifo a; " + command_for({"query", index, "a", "-o", "out/hits.tsv"}) +
               " & exec 3>a; ls out; kill -TERM $!; wait $!");
    EXPECT_EQ(outcome.status, 128 + SIGTERM);
    EXPECT_THAT(outcome.out, testing::StartsWith("hits.tsv.partial-"));
    EXPECT_THAT(files_in("out"), testing::IsEmpty());
}

TEST_F(Pipes, AQueryThatCannotWriteDoesNotWaitForMoreReads) {
    const Records genes = gene_family(3);
    output_of(build_by_record(genes));
    dir.write("reads.fa", to_fasta(reads_from(genes, 1, 60'000)));
    // The shell keeps the pipe open, so it never ends.
    expect_error(script("mkfifo a; exec 3<>a; cat reads.fa >a 3>&- & cw query index.h5 a -t 2 >/dev/full"),
                 "the disk is full");
}

TEST_F(Pipes, OneWriterMayFillThoseOfPairsInAnyOrder) {
    const Records genes = gene_family(3);
    output_of(build_by_record(genes));
    dir.write("1.fq", to_fastq(reads_from(genes, 1, 60'000)));
    ASSERT_EQ(script("cp 1.fq 2.fq; split -b 300K 1.fq 1.fq.; split -b 300K 2.fq 2.fq.").status, 0);
    const std::string query = "cw query index.h5 --paired --top 1 ";
    const std::string expected = script(query + "1.fq 2.fq").out;
    ASSERT_GT(expected.size(), 100'000U);
    ASSERT_GT(std::filesystem::file_size(dir.path("2.fq")), 6U << 20);  // more than is kept in memory
    for (const std::string writer :
         {"exec 4>b 3>a; for part in 1.fq.*; do cat $part >&3; cat 2${part#1} >&4; done",
          "cat 2.fq >b; cat 1.fq >a", "gzip -1 <1.fq >a; cat 2.fq >b", "cat 1.fq >a & cat 2.fq >b"}) {
        for (const unsigned ranks : {0U, 2U}) {
            const Outcome outcome =
                script(fmt::format("rm -f a b; mkfifo a b; ({}) &\n{} a b", writer, query), ranks);
            EXPECT_EQ(outcome.status, 0) << writer << outcome.err;
            EXPECT_TRUE(outcome.out == expected) << writer;
        }
    }
}

}  // namespace
}  // namespace chromawalk::test
