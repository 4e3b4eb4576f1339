#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <pybind11/pybind11.h>

#include "chromawalk/mpi/runtime/job.hpp"
#include "chromawalk/python/native/interrupts.hpp"

namespace chromawalk::python {

/// The threads and the memory that a user allows.
using Limits = std::pair<std::optional<unsigned>, std::optional<std::uint64_t>>;

/// A job in this process alone, which Ctrl-C cancels.
class LoneJob {
public:
    explicit LoneJob(const Limits& limits);

    mpi::Cluster cluster{mpi::Cluster::Alone()};
    mpi::Job job;

private:
    void check_signals();

    double next_check_ = 0;
};

/// Bytes that are no UTF-8 become surrogates, as in file names.
[[nodiscard]] pybind11::str to_str(std::string_view text);

void issue_warnings(const std::vector<std::string>& warnings);

/// Returns `work(warnings)`, which runs without the GIL, and then issues what that has added to the warnings.
template <class Work>
auto without_gil(Work work) {
    std::vector<std::string> warnings;
    auto result = [&] {
        const RunningCall call;
        const pybind11::gil_scoped_release released;
        return work(warnings);
    }();
    issue_warnings(warnings);
    return result;
}

/// Likewise for `work(job)`.
template <class Work>
auto run_job(const Limits& limits, Work work) {
    return without_gil([&](std::vector<std::string>& warnings) {
        LoneJob lone(limits);
        auto result = work(lone.job);
        warnings = lone.job.log.take_warnings();
        return result;
    });
}

}  // namespace chromawalk::python
