#include <filesystem>

#include <fmt/format.h>
#include <gmock/gmock.h>
#include <nlohmann/json.hpp>

#include "support/program.hpp"
#include "support/temp_dir.hpp"

namespace chromawalk::test {
namespace {

using testing::AllOf;
using testing::HasSubstr;

TEST(Launcher, TasksThatMpiDoesNotJoinAreRefusedUnlessMeant) {
    const TempDir dir;
    const std::string build =
        command_for({"build", dir.write("a.fa", ">a\nACGTACGGTCAGT\n"), "-k", "5", "-o", dir.path("a.h5")});
    for (const char* setting : {"PMI_SIZE=4", "PMI_SIZE=4 PMI_RANK=1", "SLURM_STEP_NUM_TASKS=4",
                                "SLURM_STEP_NUM_TASKS=4 PMI_RANK=0"}) {
        const Outcome refused = shell(fmt::format("export {}; {}", setting, build));
        EXPECT_EQ(refused.status, 2) << setting;
        EXPECT_THAT(refused.err, AllOf(HasSubstr("started 4 tasks"), HasSubstr("--mpi=pmix")));
        EXPECT_FALSE(std::filesystem::exists(dir.path("a.h5")));
        EXPECT_EQ(shell(fmt::format("export {}; {}", setting, command_for({"--version"}))).status, 0);
    }
    EXPECT_EQ(shell(fmt::format("export PMI_SIZE=4; {} --independent-tasks", build)).status, 0);
    EXPECT_EQ(run({"stats", dir.path("a.h5"), "--independent-tasks"}, 2).status, 2);
    EXPECT_EQ(shell(fmt::format("export SLURM_STEP_NUM_TASKS=1 SLURM_NTASKS=4; {}", build)).status, 0);
}

TEST(Report, CountsTheTrafficOfTheLargestRank) {
    const TempDir dir;
    std::string ring;
    for (unsigned node = 0; node < 3000; ++node) ring += fmt::format("{} {}\n", node, (node + 1) % 3000);
    const auto report = [&](unsigned ranks) {
        output_of({"walk", dir.write("ring", ring), "--partition", "shard", "-o", dir.path("walks.txt"),
                   "--report", dir.path("report")},
                  ranks);
        return nlohmann::json::parse(read_file(dir.path("report")));
    };
    const nlohmann::json alone = report(0)["total"];
    EXPECT_EQ(alone["messages"], 0);
    EXPECT_EQ(alone["largest_rank"]["bytes_sent"], 0);
    const auto text_bytes = std::filesystem::file_size(dir.path("walks.txt"));
    EXPECT_GE(alone["largest_rank"]["bytes_written"], text_bytes);
    EXPECT_GE(alone["largest_rank"]["bytes_read"], ring.size());

    const nlohmann::json stage = report(3)["stages"].back();
    EXPECT_GT(stage["messages"], 0);
    EXPECT_GT(stage["collective_rounds"], 0);
    EXPECT_GT(stage["largest_rank"]["bytes_received"], 0);
    EXPECT_LT(stage["largest_rank"]["bytes_received"], stage["bytes_exchanged"]);
    EXPECT_LT(stage["largest_rank"]["bytes_written"], text_bytes / 2);
}

}  // namespace
}  // namespace chromawalk::test
