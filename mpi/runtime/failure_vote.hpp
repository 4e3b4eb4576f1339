#pragma once

#include <optional>

#include <boost/mpi/communicator.hpp>

#include "chromawalk/core/error.hpp"

namespace chromawalk::mpi {

/// Unwinds a rank that is well because another is not. No Error, so that nothing on the way reports it.
struct OtherRankFailed {};

/// How ranks learn that one of them has failed. Healthy ranks vote before each collective; a failed one
/// nudges the others, and casts its next vote for failure. All then agree on one error.
class FailureVote {
public:
    explicit FailureVote(const boost::mpi::communicator& world);

    /// Collective. Throws OtherRankFailed unless all ranks are well.
    void expect_all_well();

    /// Throws OtherRankFailed if a rank has nudged this one.
    void poll() const;

    /// Collective: the way out of an exception, whether this rank's `own` error or OtherRankFailed.
    /// If the others do not come, as they are stuck in a collective that this rank left, it aborts the job.
    [[nodiscard]] Error agree(const std::optional<Error>& own);

    [[nodiscard]] double seconds_waited() const { return seconds_waited_; }

private:
    /// The rank whose error counts, if any has one.
    [[nodiscard]] std::optional<int> vote(const std::optional<Error>& own);

    boost::mpi::communicator control_;
    std::optional<int> failed_rank_;  // once a vote has shown it
    double seconds_waited_ = 0;
};

}  // namespace chromawalk::mpi
