#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

// What the operating system and the batch system grant this process.
namespace chromawalk::io {

/// The CPUs on which this process may run.
[[nodiscard]] std::vector<unsigned> allowed_cpus();

/// Lets this process open as many files as the system allows it to.
void raise_open_file_limit();

/// The cores that the processes of this job may keep busy on this node, if a cgroup limits them.
[[nodiscard]] std::optional<unsigned> cpu_quota(const std::string& root = "");

/// The bytes that the processes of this job may use together on this node: the least of the Slurm allocation,
/// the cgroup limits and the free memory. `root` stands before /proc and /sys.
[[nodiscard]] std::uint64_t granted_memory(const std::string& root = "");

[[nodiscard]] std::uint64_t resident_bytes();
[[nodiscard]] std::uint64_t peak_resident_bytes();

/// Of all threads of this process.
[[nodiscard]] double cpu_seconds();

/// What this process has passed to the system's read and write calls. Zero where the system does not tell.
struct FileTraffic {
    std::uint64_t bytes_read = 0;
    std::uint64_t bytes_written = 0;
};

[[nodiscard]] FileTraffic file_traffic();

/// Whether `path` lies on a network or parallel file system.
[[nodiscard]] bool is_on_network(const std::string& path);

/// Empty if the variable is not set.
[[nodiscard]] std::string environment_text(const char* name);

/// The number at the start of an environment variable, if there is one.
[[nodiscard]] std::optional<std::uint64_t> environment_number(const char* name);

}  // namespace chromawalk::io
