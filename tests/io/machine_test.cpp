#include "chromawalk/io/system/machine.hpp"

#include <cstdlib>
#include <filesystem>

#include <gtest/gtest.h>

#include "support/temp_dir.hpp"

namespace chromawalk::io {
namespace {

class Machine : public testing::Test {
protected:
    void SetUp() override {
        TearDown();
        write("proc/meminfo", "MemTotal: 9000 kB\nMemAvailable:    8192 kB\n");
    }

    void TearDown() override {
        for (const char* name : {"SLURM_MEM_PER_NODE", "SLURM_MEM_PER_CPU", "SLURM_CPUS_ON_NODE"})
            unsetenv(name);
    }

    void write(const std::string& name, std::string_view content) {
        std::filesystem::create_directories(std::filesystem::path(root.path(name)).parent_path());
        static_cast<void>(root.write(name, content));
    }

    test::TempDir root;
};

TEST_F(Machine, FreeMemoryCountsWhereNothingElseLimitsIt) {
    EXPECT_EQ(granted_memory(root.path()), 8U << 20);
    EXPECT_EQ(cpu_quota(root.path()), std::nullopt);
}

TEST_F(Machine, TheTightestCgroupAboveTheProcessCounts) {
    write("proc/self/cgroup", "0::/job/step\n");
    write("sys/fs/cgroup/job/memory.max", "5000000\n");
    write("sys/fs/cgroup/job/cpu.max", "250000 100000\n");
    write("sys/fs/cgroup/job/step/memory.max", "max\n");
    write("sys/fs/cgroup/job/step/cpu.max", "max 100000\n");
    EXPECT_EQ(granted_memory(root.path()), 5'000'000U);
    EXPECT_EQ(cpu_quota(root.path()), 3U);
}

TEST_F(Machine, CgroupsOfVersionOneCount) {
    write("proc/self/cgroup", "4:memory:/job\n3:cpu,cpuacct:/job\n");
    write("sys/fs/cgroup/memory/job/memory.limit_in_bytes", "4000000\n");
    write("sys/fs/cgroup/cpu,cpuacct/job/cpu.cfs_quota_us", "200000\n");
    write("sys/fs/cgroup/cpu,cpuacct/job/cpu.cfs_period_us", "100000\n");
    EXPECT_EQ(granted_memory(root.path()), 4'000'000U);
    EXPECT_EQ(cpu_quota(root.path()), 2U);
}

TEST_F(Machine, SlurmGrantsByNodeOrByCpu) {
    setenv("SLURM_MEM_PER_CPU", "2", 1);
    setenv("SLURM_CPUS_ON_NODE", "3", 1);
    setenv("SLURM_MEM_PER_NODE", "0", 1);
    EXPECT_EQ(granted_memory(root.path()), 6U << 20);
    setenv("SLURM_MEM_PER_NODE", "5", 1);
    EXPECT_EQ(granted_memory(root.path()), 5U << 20);
}

}  // namespace
}  // namespace chromawalk::io
