#include "apps/index/fixture.hpp"
#include "support/stored_datasets.hpp"

// What happens to jobs on a cluster: caps, kills, signals, full disks and each other.
namespace chromawalk::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::Not;

class ClusterLife : public IndexCommandTest {
protected:
    /// Starts `command`, and runs `then` with its process number in $pid once `file` is in the work folder.
    /// The status is the command's.
    [[nodiscard]] Outcome when_committed(const std::string& command, const std::string& file,
                                         const std::string& then) const {
        return shell(fmt::format(
            "{} & pid=$!\nuntil [[ -e {} ]] || ! kill -0 $pid; do sleep 0.005; done\n{}\nwait $pid", command,
            quote(index + ".work/" + file), then));
    }

    std::map<std::string, std::uint64_t> fresh_datasets(const Arguments& build) {
        output_of(build + Arguments{"-o", dir.path("fresh.h5")});
        auto datasets = stored_datasets(dir.path("fresh.h5"));
        std::filesystem::remove(dir.path("fresh.h5"));
        return datasets;
    }
};

TEST_F(ClusterLife, AKilledBuildResumesOnOtherRanksToTheSameIndex) {
    const Arguments build = build_by_record(gene_family(12000));
    const auto expected = fresh_datasets(build);
    unsigned ranks = 2;
    for (const std::string stage : {"graph", "differences"}) {
        EXPECT_EQ(when_committed(command_for(build), stage + ".h5", "kill -KILL $pid").status, 137);
        EXPECT_FALSE(std::filesystem::exists(index));
        const Outcome resumed = run(build, ranks++);
        EXPECT_THAT(resumed.err, HasSubstr("stage graph: reused"));
        EXPECT_THAT(resumed.err, HasSubstr("stage " + stage + ": reused"));
        EXPECT_EQ(stored_datasets(index), expected);
        EXPECT_THAT(files_in(), ElementsAre("index.h5", "input.fa"));
        std::filesystem::remove(index);
    }
    for (int millis = 20; millis < 800; millis = millis * 3 / 2) {  // at any moment, again and again
        shell(fmt::format("timeout -s KILL {} {}", millis / 1000.0, command_for(build)));
    }
    output_of(build);
    EXPECT_EQ(stored_datasets(index), expected);
    EXPECT_THAT(files_in(), ElementsAre("index.h5", "input.fa"));
}

// Steps end by the clock, so a build that is held up commits them early.
TEST_F(ClusterLife, StepsOfTheGraphStageAreTakenOverByOtherRanks) {
    Records records = gene_family(6000);
    for (std::size_t i = 0; i < records.size(); ++i) records[i].name = fmt::format("gene{}", i % 700);
    const Arguments build = build_by_record(records) + Arguments{"--min-count", "2", "--keep-work"};
    const auto expected = fresh_datasets(build);
    for (const auto& [stage, ranks] : {std::pair<std::string, unsigned>{"batches", 3}, {"fragments", 2}}) {
        const std::string hold_up = fmt::format(
            "until [[ -e {} ]] || ! kill -STOP $pid; do sleep 0.2; kill -CONT $pid; sleep 0.02; done; kill "
            "-KILL $pid",
            quote(fmt::format("{}.work/{}-0.h5", index, stage)));
        static_cast<void>(
            when_committed(command_for(build + Arguments{"-t", "1"}), "chromawalk.lock", hold_up));
        EXPECT_THAT(run(build, ranks).err,
                    testing::ContainsRegex(fmt::format("{}: (going on after|reused)", stage)));
        EXPECT_EQ(stored_datasets(index), expected);
        std::filesystem::remove_all(index + ".work");
    }
}

TEST_F(ClusterLife, ASignalStopsWithStatus75AndADeadRankEndsTheJob) {
    const Arguments build = build_by_record(gene_family(12000));
    const auto expected = fresh_datasets(build);
    const std::string one_rank = "$(pgrep -P $pid | tail -n 1)";
    for (const auto& [ranks, signal, status] :
         std::vector<std::tuple<unsigned, std::string, int>>{{0, "-TERM $pid", 75},
                                                             {3, "-USR1 $pid", 75},
                                                             {2, "-TERM " + one_rank, 75},
                                                             {3, "-KILL " + one_rank, 137}}) {
        const Outcome stopped = when_committed(command_for(build, ranks), "graph.h5", "kill " + signal);
        EXPECT_EQ(stopped.status, status) << signal << "\n" << stopped.err;
        if (status == 75) expect_error(stopped, "stopped by a signal", 75);
        EXPECT_THAT(run(build).err, HasSubstr("stage graph: reused"));
        EXPECT_EQ(stored_datasets(index), expected);
    }
}

TEST_F(ClusterLife, OtherOrDamagedWorkIsNotReusedAndForeignFilesStay) {
    Records records = gene_family(20);
    const Arguments keep = build_by_record(records) + Arguments{"--keep-work"};
    output_of(keep);
    static_cast<void>(dir.write("index.h5.work/notes.txt", "mine"));
    EXPECT_THAT(run(keep).err, HasSubstr("stage linkage: reused"));
    EXPECT_THAT(run(keep + Arguments{"--max-path", "3"}).err,
                testing::AllOf(HasSubstr("discarded"), Not(HasSubstr("reused"))));
    output_of(keep);

    std::string graph = read_file(index + ".work/graph.h5");
    graph[graph.find("gene17")] = 'G';
    static_cast<void>(dir.write("index.h5.work/graph.h5", graph));
    EXPECT_THAT(run(keep, 2).err, testing::AllOf(HasSubstr("damaged"), Not(HasSubstr("graph: reused"))));

    const auto time = std::filesystem::last_write_time(dir.path("input.fa"));
    std::ranges::reverse(records.back().letters);  // the size and the time stay
    const Arguments build = build_by_record(records);
    std::filesystem::last_write_time(dir.path("input.fa"), time);
    EXPECT_THAT(run(build).err, Not(HasSubstr("reused")));
    EXPECT_EQ(stats(index)["relations"], ReferenceIndex(records, 31).relations());
    EXPECT_THAT(files_in("index.h5.work"), ElementsAre("notes.txt"));

    static_cast<void>(dir.write("index.h5.work/graph.h5", "mine too"));
    expect_error(run(build), "not ours");
    EXPECT_EQ(read_file(index + ".work/graph.h5"), "mine too");
}

TEST_F(ClusterLife, ASecondJobOnOneWorkFolderIsRefused) {
    const Arguments build = build_by_record(gene_family(12000));
    const Outcome both = when_committed(
        command_for(build + Arguments{"--quiet"}), "graph.h5",
        fmt::format("kill -STOP $pid; {}; echo $?; kill -CONT $pid; sleep 0.1", command_for(build, 2)));
    EXPECT_EQ(both.out, "1\n");
    expect_error(both, "another job is using", 0);
    output_of({"check", index});
}

TEST_F(ClusterLife, AFullDiskIsNamedAndLosesNoFinishedStage) {
    const Arguments build = build_by_record(gene_family(2000));
    std::filesystem::create_directory(dir.path("small"));
    const auto on_small_disk = [&](const std::string& command) {
        const std::string script =
            fmt::format("mount -t tmpfs -o size=128k none {} && {}", quote(dir.path("small")), command);
        return shell("unshare --map-root-user --mount bash -c " + quote(script));
    };
    if (on_small_disk("true").status != 0) GTEST_SKIP() << "no small disk can be mounted here";
    const Arguments work{"--work-dir", dir.path("work")};
    for (const unsigned ranks : {0, 3}) {
        expect_error(
            on_small_disk(command_for(build + Arguments{"--work-dir", dir.path("small/work")}, ranks)),
            "the disk is full");
        expect_error(
            on_small_disk(command_for(build + work + Arguments{"-o", dir.path("small/index.h5")}, ranks)),
            "the disk is full");
    }
    EXPECT_THAT(run(build + work).err, HasSubstr("stage linkage: reused"));
}

#if !defined(__SANITIZE_ADDRESS__) && !defined(__SANITIZE_THREAD__)
TEST_F(ClusterLife, TheSmallestCapThatIsNamedHoldsAndChangesNothing) {
    std::mt19937_64 random(1);
    Records records = gene_family(3000);
    for (int i = 0; i < 4; ++i)
        records.push_back({fmt::format("genome{}", i), random_bases(random, 4'000'000)});
    const Arguments build =
        build_by_record(records) + Arguments{"-t", "2", "--report", dir.path("report.json")};
    const auto expected = fresh_datasets(build);

    const std::string refusal = errors_of(run(build + Arguments{"--memory", "1M"}, 2)).at(0);
    const std::uint64_t cap = std::stoull(refusal.substr(refusal.find("--memory ") + 9));
    const Arguments capped{"--memory", fmt::format("{}M", cap), "--scratch-dir", dir.path("scratch")};
    const auto expect_capped = [&](const Arguments& command, unsigned ranks) {
        output_of(command + capped, ranks);
        EXPECT_EQ(stored_datasets(index), expected);
        const nlohmann::json report = nlohmann::json::parse(read_file(dir.path("report.json")));
        EXPECT_GT(report["stages"][0]["bytes_spilled"], 0);
        EXPECT_EQ(report["stages"][0]["bytes_exchanged"] > 0, ranks > 1);
        for (const nlohmann::json& stage : report["stages"])
            EXPECT_LE(stage["peak_memory_bytes"], cap << 20) << stage;
    };
    expect_capped(build, 0);
    expect_capped(build, 2);
    expect_capped({"merge", index, index, "-o", index, "-t", "2", "--report", dir.path("report.json")}, 2);
    EXPECT_THAT(files_in("scratch"), testing::IsEmpty());
}
#endif

TEST_F(ClusterLife, TwentyThousandFilesNeedFewDescriptors) {
    std::mt19937_64 random(2);
    std::string list;
    for (int i = 0; i < 20'000; ++i) {
        list += fmt::format("s{}\t{}\n", i,
                            dir.write(fmt::format("{}.fa", i), to_fasta({{"r", random_bases(random, 40)}})));
    }
    const Outcome outcome = shell(
        "ulimit -n 256; " + command_for({"build", "--list", dir.write("list.tsv", list), "-o", index}, 2));
    EXPECT_EQ(outcome.status, 0) << outcome.err;
    EXPECT_EQ(stats(index)["labels"], 20'000);
    EXPECT_EQ(stats(index)["relations"], 200'000);
}

}  // namespace
}  // namespace chromawalk::test
