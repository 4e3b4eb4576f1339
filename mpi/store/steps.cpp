#include "chromawalk/mpi/store/steps.hpp"

#include <algorithm>
#include <filesystem>
#include <utility>

#include "chromawalk/io/system/machine.hpp"

namespace chromawalk::mpi {

Steps::Steps(Job& job, WorkDir& work, std::string name, double most_seconds)
    : job_(job), work_(work), name_(std::move(name)), most_seconds_(most_seconds) {
    io::raise_open_file_limit();  // a chain of jobs may leave thousands
    while (std::optional<io::StoreReader> file = work.open_if_whole(work.file_of(name_, files_.size())))
        files_.push_back(std::move(*file));
    if (!files_.empty() && !is_complete())
        job.log.info("{}: going on after {}", name_, io::show_count(files_.size(), "step"));
    if (!job.cluster.is_root()) return;
    for (const std::string& stale : work.step_files(name_, files_.size())) std::filesystem::remove(stale);
}

void Steps::start() {
    constexpr double least_seconds = 0.2;
    const double now = job_.log.seconds();
    due_ = now + std::min(std::max(now / 5, least_seconds), most_seconds_);
}

void Steps::commit(bool is_last, const std::function<void(SharedFile&)>& fill) {
    files_.push_back(work_.commit(work_.file_of(name_, files_.size()), [&](SharedFile& file) {
        file.set({{"is_last", is_last ? 1U : 0U}});
        fill(file);
    }));
}

}  // namespace chromawalk::mpi
