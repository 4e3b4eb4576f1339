#include "chromawalk/mpi/store/work_dir.hpp"

#include <algorithm>
#include <cerrno>
#include <filesystem>
#include <optional>
#include <system_error>
#include <utility>

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>

namespace chromawalk::mpi {
namespace {

namespace fs = std::filesystem;

constexpr io::Format work_format{"chromawalk-work", 1};

/// Locked while a job runs. That it exists shows that the stages' files are ours, even if they cannot be
/// read.
std::string lock_file(const std::string& folder) {
    return fs::path(folder) / "chromawalk.lock";
}

std::optional<std::string> fingerprint_of(const std::string& path) {
    try {
        return io::StoreReader(path, work_format).text("fingerprint");
    } catch (const Error&) {
        return std::nullopt;
    }
}

}  // namespace

WorkDir::WorkDir(Job& job, std::string path, std::string fingerprint, std::vector<std::string> stages)
    : job_(job), path_(std::move(path)), fingerprint_(std::move(fingerprint)), stages_(std::move(stages)) {
    if (job.cluster.is_root()) {
        acquire();
        discard_other_work();
    }
    job.cluster.barrier();
}

WorkDir::~WorkDir() {
    std::error_code ignored;
    const auto is_committed = [&](const std::string& stage) { return fs::exists(file_of(stage), ignored); };
    if (!lock_.is_open() || std::ranges::any_of(stages_, is_committed)) return;
    fs::remove(lock_file(path_), ignored);
    lock_ = io::Descriptor();  // NFS keeps a stand-in for a removed file while it is open
    rmdir(path_.c_str());
}

std::string WorkDir::file_of(const std::string& stage) const {
    return fs::path(path_) / (stage + ".h5");
}

void WorkDir::acquire() {
    std::error_code error;
    fs::create_directories(path_, error);
    if (error)
        throw Error("{}: cannot make the work folder: {} (choose another --work-dir)", path_,
                    error.message());
    for (const std::string& stage : stages_) {
        if (fs::exists(file_of(stage)) && !fs::exists(lock_file(path_)) && !fingerprint_of(file_of(stage))) {
            throw Error("{}: this file is not ours, and is in the way (choose another --work-dir)",
                        file_of(stage));
        }
    }
    io::Descriptor lock(open(lock_file(path_).c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0666));
    if (!lock.is_open()) throw io::write_error(lock_file(path_), errno);
    const int refusal = flock(lock.get(), LOCK_EX | LOCK_NB) == 0 ? 0 : errno;
    struct stat status {};
    if (refusal == EWOULDBLOCK || (fstat(lock.get(), &status) == 0 && status.st_nlink == 0)) {
        throw Error("{}: another job is using this work folder (wait for it, or choose another --work-dir)",
                    path_);
    }
    if (refusal != 0)
        job_.log.warn("{}: this file system has no locks; run only one job in this folder", path_);
    lock_ = std::move(lock);
}

void WorkDir::discard_other_work() {
    bool discarded = false;
    for (const std::string& stage : stages_) {
        io::PendingFile::remove_leftovers(file_of(stage));
        if (fingerprint_of(file_of(stage)) != fingerprint_) discarded |= fs::remove(file_of(stage));
    }
    if (discarded)
        job_.log.info("{}: discarded work that is from other inputs or options, or damaged", path_);
}

bool WorkDir::is_whole(const std::string& path) {
    if (job_.cluster.max(job_.cluster.is_root() && fs::exists(path) ? 1 : 0) == 0) return false;
    const io::StoreReader file(path, work_format);
    const bool whole = !first_damaged(job_.cluster, file);
    if (!whole) job_.log.warn("{}: the file is damaged, and is made again", path);
    return whole;
}

io::StoreReader WorkDir::stage(const std::string& name, const std::function<void(SharedFile&)>& make) {
    const std::string path = file_of(name);
    job_.stage(name, [&] {
        if (is_whole(path)) return false;
        SharedFile file(job_, path, work_format);
        file.set({{"fingerprint", fingerprint_}});
        make(file);
        file.commit();
        return true;
    });
    return {path, work_format};
}

void WorkDir::discard() {
    if (!job_.cluster.is_root()) return;
    for (const std::string& stage : stages_) fs::remove(file_of(stage));
}

}  // namespace chromawalk::mpi
