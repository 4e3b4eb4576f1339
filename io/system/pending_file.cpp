#include "chromawalk/io/system/pending_file.hpp"

#include <cerrno>
#include <climits>
#include <cstdio>
#include <filesystem>
#include <random>

#include <fcntl.h>
#include <sys/stat.h>

#include "chromawalk/io/system/descriptor.hpp"
#include "chromawalk/io/system/readable.hpp"
#include "chromawalk/io/system/temporary_files.hpp"

namespace chromawalk::io {
namespace {

namespace fs = std::filesystem;

// A temporary is called NAME.partial-XXXXXXXX, with hexadecimal digits.
constexpr std::string_view infix = ".partial-";
constexpr std::size_t suffix_digits = 8;

std::string temporary_prefix(const fs::path& target) {
    return target.filename().string().substr(0, NAME_MAX - infix.size() - suffix_digits).append(infix);
}

fs::path folder_of(const fs::path& file) {
    return file.has_parent_path() ? file.parent_path() : ".";
}

// Unlike fs::canonical, follows a link whose target does not exist yet.
fs::path follow_links(const std::string& path) {
    constexpr int most_links = 40;
    fs::path target = path;
    for (int links = 0; links < most_links; ++links) {
        std::error_code not_a_link;
        const fs::path next = fs::read_symlink(target, not_a_link);
        if (not_a_link) return target;
        target = target.parent_path() / next;
    }
    throw write_error(path, ELOOP);
}

/// Returns an errno value, or 0. EINVAL only says that this file system has nothing to sync.
int sync_to_disk(const fs::path& path) {
    const Descriptor file(::open(path.c_str(), O_RDONLY | O_CLOEXEC));
    return file.is_open() && (::fsync(file.get()) == 0 || errno == EINVAL) ? 0 : errno;
}

}  // namespace

PendingFile::PendingFile(std::string path) : name_(std::move(path)), target_(follow_links(name_)) {
    if (name_.empty()) throw Error("the output's name is empty (give a file name)");
    const fs::path target = target_;
    std::error_code ignored;
    const fs::file_status status = fs::status(name_, ignored);  // the link to a pipe leads to no path
    if (fs::is_directory(status) || !target.has_filename()) throw write_error(name_, EISDIR);
    if (fs::is_other(status)) throw Error("{}: is a device or a pipe (this output needs a real file)", name_);
    if (::access(target_.c_str(), W_OK) != 0 && errno != ENOENT) throw write_error(name_, errno);

    // mkstemp would ignore the umask, and leave the result private to its owner.
    for (std::random_device random;;) {
        temporary_ = target.parent_path() /
                     fmt::format("{}{:0{}x}", temporary_prefix(target), random(), suffix_digits);
        const Descriptor file(::open(temporary_.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666));
        if (file.is_open()) break;
        if (errno != EEXIST) throw write_error(name_, errno);
    }
    mark_for_removal(temporary_);
}

PendingFile::PendingFile(PendingFile&& other) noexcept
    : name_(std::move(other.name_)),
      target_(std::move(other.target_)),
      temporary_(std::move(other.temporary_)),
      owns_temporary_(std::exchange(other.owns_temporary_, false)) {}

PendingFile::~PendingFile() {
    if (!owns_temporary_) return;
    ::unlink(temporary_.c_str());
    unmark_for_removal(temporary_);
}

void PendingFile::commit(Durability durability) {
    const bool sync = durability == Durability::synced;
    if (const int code = sync ? sync_to_disk(temporary_) : 0; code != 0) throw write_error(name_, code);
    struct stat older {};
    if (::stat(target_.c_str(), &older) == 0) ::chmod(temporary_.c_str(), older.st_mode & ACCESSPERMS);
    if (std::rename(temporary_.c_str(), target_.c_str()) != 0) throw write_error(name_, errno);
    owns_temporary_ = false;
    unmark_for_removal(temporary_);
    // The file is in place by now, so a folder that cannot be synced does not fail the run.
    if (sync) sync_to_disk(folder_of(target_));
}

void PendingFile::remove_leftovers(const std::string& path) {
    const fs::path target = follow_links(path);
    const std::string prefix = temporary_prefix(target);
    std::error_code ignored;
    for (const fs::directory_entry& entry : fs::directory_iterator(folder_of(target), ignored)) {
        const std::string name = entry.path().filename();
        if (name.starts_with(prefix) && name.size() == prefix.size() + suffix_digits &&
            name.find_first_not_of("0123456789abcdef", prefix.size()) == std::string::npos) {
            ::unlink(entry.path().c_str());
        }
    }
}

Error write_error(const std::string& path, int code) {
    if (code == ENOENT && names_descriptor(path)) {
        return Error(
            "{}: cannot write: mpirun, srun and sudo do not pass on >(...) (use a file, or for text a pipe "
            "made by mkfifo)",
            path);
    }
    switch (code) {
        case ENOSPC:
            return Error("{}: cannot write: the disk is full (free some space, or write elsewhere)", path);
        case EDQUOT:
            return Error("{}: cannot write: the quota is used up (free some space, or write elsewhere)",
                         path);
        case ENOENT:
            return Error("{}: cannot write: its folder does not exist (create it first)", path);
        case EISDIR:
            return Error("{}: is a folder (give a file name)", path);
        default:
            return Error("{}: cannot write: {} (choose another place)", path, describe_errno(code));
    }
}

}  // namespace chromawalk::io
