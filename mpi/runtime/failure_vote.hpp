#pragma once

#include <functional>
#include <optional>

#include <boost/mpi/communicator.hpp>

#include "chromawalk/core/error.hpp"
#include "chromawalk/io/system/log.hpp"

namespace chromawalk::mpi {

/// Unwinds a rank that is well because another is not. No Error, so that nothing on the way reports it.
struct OtherRankFailed {};

/// Between the tests of a rank that waits: it spins at first, and then lets others have the core.
class Backoff {
public:
    /// `moved` says that the last test had some effect, which starts the spinning anew.
    void pause(bool moved);

private:
    io::Stopwatch idle_;
};

/// How ranks learn that one of them has failed. Healthy ranks vote before each collective; a failed one
/// nudges the others, and casts its next vote for failure. All then agree on one error.
class FailureVote {
public:
    /// Called while a vote is out. Returns whether it had any effect. If it throws, the job is aborted.
    using Progress = std::function<bool()>;

    explicit FailureVote(const boost::mpi::communicator& world);

    /// Collective. Throws OtherRankFailed unless all ranks are well.
    void expect_all_well(const Progress& progress);

    /// Throws OtherRankFailed if a rank has nudged this one.
    void poll() const;

    /// Collective: the way out of an exception, whether this rank's `own` error or OtherRankFailed.
    /// If the others do not come, as they are stuck in a collective that this rank left, it aborts the job.
    [[nodiscard]] Error agree(const std::optional<Error>& own, const Progress& progress);

private:
    /// The rank whose error counts, if any has one.
    [[nodiscard]] std::optional<int> vote(const std::optional<Error>& own, const Progress& progress);

    void abort(const Error& error) const;

    boost::mpi::communicator control_;
    std::optional<int> failed_rank_;  // once a vote has shown it
};

}  // namespace chromawalk::mpi
