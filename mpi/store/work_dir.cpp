#include "chromawalk/mpi/store/work_dir.hpp"

#include <algorithm>
#include <cerrno>
#include <charconv>
#include <filesystem>
#include <set>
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

WorkDir::WorkDir(Job& job, std::string path, std::string fingerprint, std::vector<std::string> stages,
                 std::vector<std::string> stepped)
    : job_(job),
      path_(std::move(path)),
      fingerprint_(std::move(fingerprint)),
      stages_(std::move(stages)),
      stepped_(std::move(stepped)) {
    if (job.cluster.is_root()) {
        acquire();
        discard_other_work();
    }
    job.cluster.barrier();
}

WorkDir::~WorkDir() {
    std::error_code ignored;
    const auto is_committed = [&](const std::string& file) { return fs::exists(file, ignored); };
    if (!lock_.is_open() || std::ranges::any_of(all_files(), is_committed)) return;
    fs::remove(lock_file(path_), ignored);
    lock_ = io::Descriptor();  // NFS keeps a stand-in for a removed file while it is open
    rmdir(path_.c_str());
}

std::string WorkDir::file_of(const std::string& stage) const {
    return fs::path(path_) / (stage + ".h5");
}

std::string WorkDir::file_of(const std::string& stepped, std::size_t step) const {
    return file_of(fmt::format("{}-{}", stepped, step));
}

std::vector<std::string> WorkDir::step_files(const std::string& stepped, std::size_t first) const {
    std::set<std::string> files;
    std::error_code ignored;
    for (const fs::directory_entry& entry : fs::directory_iterator(path_, ignored)) {
        const std::string name = entry.path().filename();
        if (!name.starts_with(stepped + '-')) continue;
        std::size_t step = 0;
        std::from_chars(name.data() + stepped.size() + 1, name.data() + name.size(), step);
        const std::string file = file_of(stepped, step);
        if (step >= first && entry.path().string().starts_with(file)) files.insert(file);
    }
    return {files.begin(), files.end()};
}

std::vector<std::string> WorkDir::all_files() const {
    std::vector<std::string> files;
    for (const std::string& stepped : stepped_)
        std::ranges::move(step_files(stepped), std::back_inserter(files));
    for (const std::string& stage : stages_) files.push_back(file_of(stage));
    return files;
}

void WorkDir::acquire() {
    std::error_code error;
    fs::create_directories(path_, error);
    if (error)
        throw Error("{}: cannot make the work folder: {} (choose another --work-dir)", path_,
                    error.message());
    for (const std::string& file : all_files()) {
        if (fs::exists(file) && !fs::exists(lock_file(path_)) && !fingerprint_of(file))
            throw Error("{}: this file is not ours, and is in the way (choose another --work-dir)", file);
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
    for (const std::string& file : all_files()) {
        io::PendingFile::remove_leftovers(file);
        if (fingerprint_of(file) != fingerprint_) discarded |= fs::remove(file);
    }
    if (discarded)
        job_.log.info("{}: discarded work that is from other inputs or options, or damaged", path_);
}

std::optional<io::StoreReader> WorkDir::open_if_whole(const std::string& path) {
    if (job_.cluster.max(job_.cluster.is_root() && fs::exists(path) ? 1 : 0) == 0) return std::nullopt;
    io::StoreReader file(path, work_format);
    if (!first_damaged(job_.cluster, file)) return file;
    job_.log.warn("{}: the file is damaged, and is made again", path);
    return std::nullopt;
}

// A job that resumes verifies what it finds, so none needs to wait for the disk.
io::StoreReader WorkDir::commit(const std::string& path, const std::function<void(SharedFile&)>& make,
                                bool has_pages) {
    SharedFile file(job_, path, {work_format.name, work_format.version, has_pages});
    file.set({{"fingerprint", fingerprint_}});
    make(file);
    file.commit(io::Durability::cached, ReadBack::verify);
    return {path, work_format};
}

io::StoreReader WorkDir::stage(const std::string& name, const std::function<void(SharedFile&)>& make,
                               bool has_pages) {
    std::optional<io::StoreReader> file;
    job_.stage(name, [&] {
        file = open_if_whole(file_of(name));
        if (file) return false;
        file = commit(file_of(name), make, has_pages);
        return true;
    });
    return std::move(*file);
}

void WorkDir::discard_steps(const std::string& stepped) {
    if (!job_.cluster.is_root()) return;
    for (const std::string& file : step_files(stepped)) fs::remove(file);
}

void WorkDir::discard() {
    if (!job_.cluster.is_root()) return;
    for (const std::string& file : all_files()) fs::remove(file);
}

}  // namespace chromawalk::mpi
