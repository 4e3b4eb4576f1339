#include "chromawalk/mpi/index/input_feed.hpp"

#include <algorithm>
#include <iterator>
#include <numeric>
#include <utility>

#include "chromawalk/core/hash.hpp"
#include "chromawalk/mpi/index/alignment_inputs.hpp"
#include "chromawalk/mpi/runtime/collectives.hpp"
#include "chromawalk/mpi/runtime/messages.hpp"
#include "chromawalk/mpi/shuffle/sharding.hpp"

BOOST_IS_BITWISE_SERIALIZABLE(chromawalk::io::SequenceBatch::Piece)

namespace chromawalk::mpi {
namespace {

constexpr std::uint64_t all_batches = ~std::uint64_t{0};

/// Ranks meet after so long, to hand over work and to agree on a pause; sooner while batches are scattered.
constexpr double round_seconds = 0.1;
constexpr double scattering_round_seconds = 0.02;

/// What a rank tells the others when they meet.
struct FeedState {
    std::uint64_t letters;
    Range unopened;  // its part of the queue of files
    bool is_reading;
    bool is_due;

    [[nodiscard]] bool has_input() const { return is_reading || !unopened.empty(); }
};

/// Consecutive files, since neighbours in a list are often alike, and have neighbouring labels.
Range share_by_size(const Cluster& cluster, std::span<const io::Input> inputs,
                    std::span<const std::size_t> queue) {
    std::vector<std::uint64_t> before{0};
    for (const std::size_t input : queue) before.push_back(before.back() + inputs[input].bytes + 4096);
    const WeightBefore weight = [&](std::uint64_t file) { return before[file]; };
    return {weighted_quantile(queue.size(), weight, cluster.rank(), cluster.size()),
            weighted_quantile(queue.size(), weight, cluster.rank() + 1, cluster.size())};
}

/// Each idle rank takes the later half of the files of the rank that has most left.
void steal_files(std::span<FeedState> states) {
    const auto spare = [](const FeedState& state) {
        return (state.unopened.size() + (state.is_reading ? 1 : 0)) / 2;
    };
    for (FeedState& idle : states) {
        if (idle.has_input()) continue;
        FeedState& busiest = *std::ranges::max_element(states, {}, spare);
        if (spare(busiest) == 0) return;
        idle.unopened = {busiest.unopened.end - spare(busiest), busiest.unopened.end};
        busiest.unopened.end = idle.unopened.begin;
    }
}

/// Collective. Gives `batches` to the `receivers` in turn, from the `first` of them on. Returns those
/// received.
std::vector<io::SequenceBatch> scatter(Cluster& cluster, std::vector<io::SequenceBatch> batches,
                                       std::span<const unsigned> receivers, std::size_t first) {
    PerRank<io::SequenceBatch> for_rank(cluster.size());
    for (io::SequenceBatch& batch : batches)
        for_rank[receivers[first++ % receivers.size()]].push_back(std::move(batch));
    std::vector<std::string> outgoing(cluster.size());
    for (const unsigned rank : receivers) {
        if (!for_rank[rank].empty()) outgoing[rank] = pack(std::exchange(for_rank[rank], {}));
    }
    batches.clear();
    for (std::string& bytes : cluster.all_to_all(std::move(outgoing))) {
        if (bytes.empty()) continue;
        std::ranges::move(unpack<std::vector<io::SequenceBatch>>(std::move(bytes)),
                          std::back_inserter(batches));
    }
    return batches;
}

}  // namespace

InputFeed::InputFeed(Job& job, const io::Inputs& inputs, kmer::KmerSpec spec, Progress done)
    : job_(job),
      inputs_(inputs),
      spec_(spec),
      done_(done.empty() ? Progress(inputs.files.size()) : std::move(done)),
      gained_(done_.size()),
      batches_(job.workers.count()) {
    // As much as `xz -9` needs. One CRAM reference is set aside already, so one slot always fits.
    const std::uint64_t slot_bytes = (80U << 20) + inputs.reference_bytes;
    slots_.resize(std::clamp<std::uint64_t>(job.memory.working() / 2 / slot_bytes, 1, job.workers.count()));
    for (std::size_t input = 0; input < inputs.files.size(); ++input) {
        const io::Input& file = inputs.files[input];
        if (file.kind != io::Input::Kind::index && !file.is_stream && done_[input] != all_batches)
            queue_.push_back(input);
    }
    // A launcher gives standard input to the root alone.
    if (job.cluster.is_root()) streams_.emplace(inputs, spec, batch_bytes, slots_.size());
    unopened_ = share_by_size(job.cluster, inputs.files, queue_);
}

InputFeed::Progress InputFeed::progress() const {
    Progress sums = gained_;
    job_.cluster.sum(sums);
    std::ranges::transform(sums, done_, sums.begin(), std::plus{});
    return sums;
}

bool InputFeed::is_reading() const {
    return (streams_ && !streams_->has_ended()) ||
           std::ranges::any_of(slots_, [](const Slot& slot) { return bool{slot.reader}; });
}

std::optional<std::size_t> InputFeed::next_input() {
    const std::scoped_lock lock(mutex_);
    return unopened_.empty() ? std::nullopt : std::optional(queue_[unopened_.begin++]);
}

bool InputFeed::open(Slot& slot, io::SequenceBatch& scratch, unsigned worker) {
    const std::optional<std::size_t> next = next_input();
    if (!next) return false;
    slot.input = *next;
    slot.reader = io::open_input(inputs_, slot.input, spec_);
    for (std::uint64_t skipped = 0; skipped < done_[slot.input]; ++skipped, scratch.clear()) {
        if (worker == 0) job_.cluster.poll();
        slot.reader->read(scratch, batch_bytes);
    }
    return true;
}

/// From the worker's own slot, or else from any other. False if none has input left.
bool InputFeed::read_file(io::SequenceBatch& batch, unsigned worker) {
    batch.clear();
    for (std::size_t i = 0; i < slots_.size(); ++i) {
        Slot& slot = slots_[(worker + i) % slots_.size()];
        const std::scoped_lock lock(slot.mutex);
        if (!slot.reader && !open(slot, batch, worker)) continue;
        batch.input = slot.input;
        if (slot.reader->read(batch, batch_bytes)) {
            ++gained_[slot.input];
        } else {
            gained_[slot.input] = all_batches - done_[slot.input];
            slot.reader.reset();
        }
        return true;
    }
    return false;
}

/// Streams go first, since no other rank can take them over. False if there is nothing to read for now.
bool InputFeed::read(io::SequenceBatch& batch, unsigned worker) {
    const auto read_stream = [&](int milliseconds) {
        return streams_ && streams_->read(batch, std::chrono::milliseconds(milliseconds));
    };
    if (!read_stream(0) && !read_file(batch, worker) && !read_stream(50)) return false;
    letters_ += batch.letters.size();
    if (batch.missing.records > 0) {
        const std::scoped_lock lock(mutex_);
        missing_.add(batch.missing);
    }
    return true;
}

/// This rank's share of what keeps the receivers at work for a round.
std::uint64_t InputFeed::batches_to_scatter(std::size_t readers, std::size_t receivers) const {
    constexpr double seconds_to_scatter = 2e-4;  // a batch: it is copied several times, by one thread
    const double of_all_threads = seconds_per_batch_ / job_.workers.count();
    if (of_all_threads < seconds_to_scatter) return 0;
    const auto each = static_cast<std::uint64_t>(scattering_round_seconds / of_all_threads) + 1;
    return std::min(divide_up(each * receivers, readers), job_.memory.working() / (16 * batch_bytes));
}

/// Sets `to_scatter` batches aside, and takes further ones itself.
InputFeed::Batches InputFeed::run_round(const TakeBatch& take, const std::function<bool()>& is_due,
                                        std::uint64_t to_scatter) {
    const io::Stopwatch clock;
    std::mutex mutex;
    Batches aside;
    double seconds = 0;
    std::uint64_t taken = 0;
    job_.workers.for_each(job_.workers.count(), [&](std::size_t, unsigned worker) {
        io::SequenceBatch& batch = batches_[worker];
        for (bool goes_on = true; goes_on && read(batch, worker);
             goes_on =
                 clock.seconds() < (to_scatter > 0 ? scattering_round_seconds : round_seconds) && !is_due()) {
            std::unique_lock lock(mutex);
            if (aside.size() < to_scatter) {
                aside.push_back(std::exchange(batch, {}));
                continue;
            }
            lock.unlock();
            const io::Stopwatch taking;
            take(batch, worker);
            lock.lock();
            seconds += taking.seconds();
            ++taken;
        }
    });
    if (taken > 0) seconds_per_batch_ = seconds / static_cast<double>(taken);
    return aside;
}

bool InputFeed::run(const TakeBatch& take, const std::function<bool()>& is_due) {
    Batches received;
    for (std::size_t round = 0;; ++round) {
        std::vector<FeedState> states = allgatherv(
            job_.cluster, std::vector<FeedState>{{letters_, unopened_, is_reading(), round > 0 && is_due()}});
        steal_files(states);
        unopened_ = states[job_.cluster.rank()].unopened;
        std::vector<unsigned> receivers;
        std::uint64_t letters = 0;
        bool pauses = false;
        for (unsigned rank = 0; rank < states.size(); ++rank) {
            if (!states[rank].has_input()) receivers.push_back(rank);
            letters += states[rank].letters;
            pauses |= states[rank].is_due;
        }
        job_.log.progress("letters read", letters, 0);
        job_.workers.for_each(received.size(),
                              [&](std::size_t task, unsigned worker) { take(received[task], worker); });
        const std::size_t readers = states.size() - receivers.size();
        if (readers == 0 || pauses) {
            warn_of_missing_sequences(job_,
                                      std::exchange(missing_, {}));  // a resumed build skips those files
            return readers == 0;
        }

        received = run_round(take, is_due, batches_to_scatter(readers, receivers.size()));
        if (!receivers.empty())
            received =
                scatter(job_.cluster, std::move(received), receivers, mix(round, job_.cluster.rank()) >> 1);
    }
}

}  // namespace chromawalk::mpi
