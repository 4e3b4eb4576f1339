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

}  // namespace
}  // namespace chromawalk::test
