#include "chromawalk/mpi/runtime/failure_vote.hpp"

#include <algorithm>
#include <chrono>
#include <cstdio>
#include <string>
#include <thread>
#include <vector>

#include <boost/mpi/collectives/all_gather.hpp>
#include <boost/mpi/collectives/broadcast.hpp>
#include <boost/mpi/nonblocking.hpp>
#include <boost/serialization/string.hpp>

namespace chromawalk::mpi {
namespace {

constexpr int nudge_tag = 1;
constexpr double seconds_before_sleeping = 0.002;
constexpr double longest_sleep_seconds = 0.001;
constexpr double seconds_before_abort = 15;

}  // namespace

void Backoff::pause(bool moved) {
    if (moved) idle_ = {};
    // A hundredth of the wait so far: it delays this rank little, and leaves a shared core to those at work.
    const double idle = idle_.seconds();
    if (idle > seconds_before_sleeping)
        std::this_thread::sleep_for(
            std::chrono::duration<double>(std::min(idle / 100, longest_sleep_seconds)));
}

FailureVote::FailureVote(const boost::mpi::communicator& world)
    : control_(world, boost::mpi::comm_duplicate) {}

void FailureVote::expect_all_well(const Progress& progress) {
    failed_rank_ = vote(std::nullopt, progress);
    if (failed_rank_) throw OtherRankFailed();
}

void FailureVote::poll() const {
    if (control_.iprobe(boost::mpi::any_source, nudge_tag)) throw OtherRankFailed();
}

Error FailureVote::agree(const std::optional<Error>& own, const Progress& progress) {
    const bool nudges = own && !failed_rank_;
    std::vector<boost::mpi::request> sent;
    for (int rank = 0; nudges && rank < control_.size(); ++rank)
        sent.push_back(control_.isend(rank, nudge_tag));
    const int speaker = failed_rank_ ? *failed_rank_ : vote(own, progress).value();
    failed_rank_.reset();

    std::vector<int> nudged_by;
    boost::mpi::all_gather(control_, nudges ? 1 : 0, nudged_by);
    for (int rank = 0; rank < control_.size(); ++rank) {
        if (nudged_by[rank] != 0) control_.recv(rank, nudge_tag);
    }
    boost::mpi::wait_all(sent.begin(), sent.end());

    int status = own ? static_cast<int>(own->status()) : 0;
    std::string message = own ? own->what() : "";
    boost::mpi::broadcast(control_, status, speaker);
    boost::mpi::broadcast(control_, message, speaker);
    return {static_cast<Status>(status), message};
}

void FailureVote::abort(const Error& error) const {
    static_cast<void>(std::fprintf(stderr, "chromawalk: %s\n", error.what()));
    control_.abort(static_cast<int>(error.status()));
}

std::optional<int> FailureVote::vote(const std::optional<Error>& own, const Progress& progress) {
    // The least ballot wins: a failure beats a request to stop, which beats being well.
    const int well = 2 * control_.size();
    int ballot = well;
    if (own) ballot = control_.rank() + (own->status() == Status::stopped ? control_.size() : 0);
    MPI_Request request = MPI_REQUEST_NULL;
    MPI_Iallreduce(MPI_IN_PLACE, &ballot, 1, MPI_INT, MPI_MIN, control_, &request);

    const io::Stopwatch waiting;
    Backoff backoff;
    for (int done = 0; MPI_Test(&request, &done, MPI_STATUS_IGNORE) == MPI_SUCCESS && done == 0;) {
        try {
            backoff.pause(progress());
        } catch (const std::exception& error) {
            abort(Error("{}", error.what()));  // a vote that is cast cannot be taken back
        }
        if (own && waiting.seconds() > seconds_before_abort) abort(*own);
    }
    return ballot == well ? std::nullopt : std::optional(ballot % control_.size());
}

}  // namespace chromawalk::mpi
