#include "chromawalk/io/system/machine.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cstdlib>
#include <ctime>
#include <filesystem>
#include <fstream>
#include <limits>
#include <string_view>

#include <sched.h>
#include <sys/resource.h>
#include <sys/vfs.h>

#include "chromawalk/core/range.hpp"

namespace chromawalk::io {
namespace {

std::optional<std::uint64_t> leading_number(std::string_view text) {
    text.remove_prefix(std::min(text.find_first_not_of(" \t"), text.size()));
    std::uint64_t value = 0;
    if (std::from_chars(text.begin(), text.end(), value).ec != std::errc()) return std::nullopt;
    return value;
}

/// The rest of the first line of a file that starts with `prefix`.
std::string line_after(const std::string& path, std::string_view prefix = "") {
    std::ifstream file(path);
    for (std::string line; std::getline(file, line);) {
        if (line.starts_with(prefix)) return line.substr(prefix.size());
    }
    return "";
}

std::optional<std::uint64_t> kibibytes(const std::string& path, std::string_view field) {
    const std::optional<std::uint64_t> value = leading_number(line_after(path, field));
    return value ? std::optional(*value << 10) : std::nullopt;
}

/// The folders of this process's cgroups and of all above them, in version 2 and in version 1's `controller`.
std::vector<std::filesystem::path> cgroup_folders(const std::string& root, const std::string& controller) {
    std::vector<std::filesystem::path> folders;
    std::ifstream file(root + "/proc/self/cgroup");
    for (std::string id, controllers, path;
         std::getline(file, id, ':') && std::getline(file, controllers, ':') && std::getline(file, path);) {
        if (!controllers.empty() &&
            ("," + controllers + ",").find("," + controller + ",") == std::string::npos)
            continue;
        folders.push_back(std::filesystem::path(root + "/sys/fs/cgroup") / controllers);
        for (const std::filesystem::path& step : std::filesystem::path(path).relative_path()) {
            folders.push_back(folders.back() / step);
        }
    }
    return folders;
}

std::optional<std::uint64_t> slurm_memory() {
    if (const auto node = environment_number("SLURM_MEM_PER_NODE"); node > 0U)
        return *node << 20;  // 0 means all
    const auto cpu = environment_number("SLURM_MEM_PER_CPU");
    const auto cpus = environment_number("SLURM_CPUS_ON_NODE");
    return cpu > 0U && cpus ? std::optional((*cpu * *cpus) << 20) : std::nullopt;
}

}  // namespace

std::vector<unsigned> allowed_cpus() {
    cpu_set_t set;
    if (sched_getaffinity(0, sizeof set, &set) != 0) return {0};
    std::vector<unsigned> cpus;
    for (unsigned cpu = 0; cpu < CPU_SETSIZE; ++cpu) {
        if (CPU_ISSET(cpu, &set)) cpus.push_back(cpu);
    }
    return cpus;
}

std::optional<unsigned> cpu_quota(const std::string& root) {
    std::optional<unsigned> least;
    for (const std::filesystem::path& folder : cgroup_folders(root, "cpu")) {
        std::string both = line_after(folder / "cpu.max");
        if (both.empty())
            both = line_after(folder / "cpu.cfs_quota_us") + " " + line_after(folder / "cpu.cfs_period_us");
        const auto quota = leading_number(both);
        const auto period = leading_number(both.substr(both.find(' ') + 1));
        if (!quota || period.value_or(0) == 0) continue;
        const auto cores = static_cast<unsigned>(divide_up(*quota, *period));
        least = std::min(least.value_or(cores), cores);
    }
    return least;
}

std::uint64_t granted_memory(const std::string& root) {
    constexpr std::uint64_t unlimited = std::numeric_limits<std::uint64_t>::max();
    std::uint64_t least = std::min(slurm_memory().value_or(unlimited),
                                   kibibytes(root + "/proc/meminfo", "MemAvailable:").value_or(unlimited));
    for (const std::filesystem::path& folder : cgroup_folders(root, "memory")) {
        for (const char* name : {"memory.max", "memory.limit_in_bytes"}) {
            least = std::min(least, leading_number(line_after(folder / name)).value_or(unlimited));
        }
    }
    return least;
}

std::uint64_t resident_bytes() {
    return kibibytes("/proc/self/status", "VmRSS:").value_or(0);
}

std::uint64_t peak_resident_bytes() {
    return kibibytes("/proc/self/status", "VmHWM:").value_or(0);
}

double cpu_seconds() {
    return static_cast<double>(std::clock()) / CLOCKS_PER_SEC;
}

FileTraffic file_traffic() {
    return {leading_number(line_after("/proc/self/io", "rchar:")).value_or(0),
            leading_number(line_after("/proc/self/io", "wchar:")).value_or(0)};
}

bool is_on_network(const std::string& path) {
    // NFS, Lustre, GPFS, BeeGFS, Ceph, PanFS, WekaFS, CIFS and SMB2.
    constexpr std::array<std::uint32_t, 9> magic_numbers{0x6969,     0x0bd00bd0, 0x47504653,
                                                         0x19830326, 0x00c36400, 0xaad7aaea,
                                                         0x18031977, 0xff534d42, 0xfe534d42};
    struct statfs status {};
    return ::statfs(path.c_str(), &status) == 0 &&
           std::ranges::count(magic_numbers, static_cast<std::uint32_t>(status.f_type)) > 0;
}

std::string environment_text(const char* name) {
    const char* value = std::getenv(name);
    return value != nullptr ? value : "";
}

std::optional<std::uint64_t> environment_number(const char* name) {
    const char* value = std::getenv(name);
    return value == nullptr ? std::nullopt : leading_number(value);
}

void raise_open_file_limit() {
    rlimit limit{};
    if (getrlimit(RLIMIT_NOFILE, &limit) != 0) return;
    limit.rlim_cur = limit.rlim_max;
    setrlimit(RLIMIT_NOFILE, &limit);
}

}  // namespace chromawalk::io
