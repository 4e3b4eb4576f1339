#include "chromawalk/io/system/readable.hpp"

#include <cerrno>
#include <filesystem>

#include <sys/stat.h>

#include "chromawalk/io/system/descriptor.hpp"

namespace chromawalk::io {

bool names_descriptor(const std::string& path) {
    return path.starts_with("/dev/fd/") || path.starts_with("/proc/self/fd/");
}

std::optional<std::uint64_t> shared_file_size(const std::string& path) {
    std::error_code error;
    if (path == "-" || path == "/dev/stdin" || path.starts_with("/dev/fd/") || path.starts_with("/proc/"))
        return std::nullopt;
    const std::uint64_t bytes = std::filesystem::file_size(path, error);
    return error ? std::nullopt : std::optional(bytes);
}

Error read_error(const std::string& path, int code) {
    if (code == ENOENT && names_descriptor(path)) {
        return Error(
            "{}: cannot open: mpirun, srun and sudo do not pass on <(...) (use - for standard input, or a "
            "pipe made by mkfifo)",
            path);
    }
    switch (code) {
        case ENOENT:
            return Error("{}: cannot open: no such file (check the path)", path);
        case EISDIR:
            return Error("{}: is a folder (name the files in it)", path);
        default:
            return Error("{}: cannot read: {}", path, describe_errno(code));
    }
}

void require_readable(const std::string& path) {
    if (path == "-") return;
    struct stat status {};
    if (::stat(path.c_str(), &status) != 0 || ::access(path.c_str(), R_OK) != 0)
        throw read_error(path, errno);
    if (S_ISDIR(status.st_mode)) throw read_error(path, EISDIR);
}

}  // namespace chromawalk::io
