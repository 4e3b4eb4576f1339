#pragma once

#include <functional>
#include <string>
#include <vector>

#include "chromawalk/mpi/store/work_dir.hpp"

namespace chromawalk::mpi {

/// A long stage that commits its work in steps, as NAME-0.h5, NAME-1.h5 and so on. A step takes a fifth of
/// the time that the job has run, so a job of any length loses little when it is killed, and writes few
/// files.
class Steps {
public:
    /// Collective. Takes over the steps of earlier runs, up to the first that is missing or damaged.
    Steps(Job& job, WorkDir& work, std::string name, double most_seconds);

    [[nodiscard]] const std::vector<io::StoreReader>& files() const { return files_; }
    [[nodiscard]] bool is_complete() const { return !files_.empty() && files_.back().number("is_last") != 0; }

    /// Sets the time at which the step is due.
    void start();

    /// By this rank's clock. For any thread.
    [[nodiscard]] bool is_due() const { return job_.log.seconds() >= due_; }

    /// Collective.
    void commit(bool is_last, const std::function<void(SharedFile&)>& fill);

private:
    Job& job_;
    WorkDir& work_;
    std::string name_;
    double most_seconds_;
    double due_ = 0;
    std::vector<io::StoreReader> files_;
};

}  // namespace chromawalk::mpi
