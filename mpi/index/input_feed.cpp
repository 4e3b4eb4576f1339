#include "chromawalk/mpi/index/input_feed.hpp"

#include <algorithm>
#include <iterator>
#include <numeric>
#include <utility>

#include <boost/serialization/library_version_type.hpp>  // set.hpp lacks it in Boost 1.74
#include <boost/serialization/map.hpp>
#include <boost/serialization/set.hpp>

#include "chromawalk/core/bits/bit_string.hpp"
#include "chromawalk/core/hash.hpp"
#include "chromawalk/mpi/runtime/collectives.hpp"
#include "chromawalk/mpi/runtime/messages.hpp"

BOOST_IS_BITWISE_SERIALIZABLE(chromawalk::io::SequenceBatch::Piece)

namespace chromawalk::mpi {
namespace {

constexpr std::uint64_t all_batches = ~std::uint64_t{0};

/// Ranks meet after so long, to deal batches and to agree on a pause.
constexpr double round_seconds = 0.02;

/// What a rank tells the others when they meet.
struct FeedState {
    std::uint64_t letters : 62;
    std::uint64_t has_input : 1;
    std::uint64_t is_due : 1;
};

/// Consecutive files, since neighbours in a list are often alike, and have neighbouring labels.
std::vector<std::size_t> own_inputs(const Cluster& cluster, std::span<const io::Input> inputs,
                                    const InputFeed::Progress& done) {
    const auto weight = [&](std::size_t input) {
        return inputs[input].kind == io::Input::Kind::index || done[input] == all_batches
                   ? 0
                   : inputs[input].bytes + 4096;
    };
    std::uint64_t total = 0;
    for (std::size_t input = 0; input < inputs.size(); ++input) total += weight(input);
    std::vector<std::size_t> own;
    for (std::uint64_t input = 0, before = 0; input < inputs.size(); before += weight(input++)) {
        if (weight(input) == 0) continue;
        // A launcher gives standard input to the root alone.
        const std::uint64_t rank =
            inputs[input].is_stream ? 0 : Range{0, total}.part_of(before + weight(input) / 2, cluster.size());
        if (rank == cluster.rank()) own.push_back(input);
    }
    return own;
}

/// Collective. Gives `batches` to the `takers` in turn, from the `first` of them on. Returns those received.
std::vector<io::SequenceBatch> deal(Cluster& cluster, std::vector<io::SequenceBatch> batches,
                                    std::span<const unsigned> takers, std::size_t first) {
    PerRank<io::SequenceBatch> hands(cluster.size());
    for (io::SequenceBatch& batch : batches)
        hands[takers[first++ % takers.size()]].push_back(std::move(batch));
    std::vector<std::string> outgoing(cluster.size());
    for (const unsigned rank : takers) {
        if (!hands[rank].empty()) outgoing[rank] = pack(std::exchange(hands[rank], {}));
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

io::Inputs share_inputs(Job& job, const io::InputRequest& request, kmer::KmerSpec spec) {
    io::Inputs inputs;
    std::vector<std::string> warnings;
    if (job.cluster.is_root()) inputs = io::gather_inputs(request, spec, warnings);
    for (const std::string& warning : warnings) job.log.warn("{}", warning);
    return broadcast(job.cluster, inputs);
}

InputFeed::InputFeed(Job& job, const io::Inputs& inputs, kmer::KmerSpec spec, Progress done)
    : job_(job),
      inputs_(inputs),
      spec_(spec),
      done_(done.empty() ? Progress(inputs.files.size()) : std::move(done)),
      gained_(done_.size()),
      own_(own_inputs(job.cluster, inputs.files, done_)),
      batches_(job.workers.count()) {
    constexpr std::uint64_t slot_bytes = 80U << 20;  // as much as `xz -9` needs
    slots_.resize(std::clamp<std::uint64_t>(job.memory.working() / 2 / slot_bytes, 1, job.workers.count()));
}

InputFeed::Progress InputFeed::progress() const {
    Progress sums = gained_;
    job_.cluster.sum(sums);
    std::ranges::transform(sums, done_, sums.begin(), std::plus{});
    return sums;
}

bool InputFeed::has_input() const {
    return opened_ < own_.size() ||
           std::ranges::any_of(slots_, [](const Slot& slot) { return bool{slot.reader}; });
}

bool InputFeed::open(Slot& slot, io::SequenceBatch& scratch, unsigned worker) {
    const std::size_t next = opened_++;
    if (next >= own_.size()) return false;
    slot.input = own_[next];
    slot.reader = io::open_input(inputs_, slot.input, spec_);
    for (std::uint64_t skipped = 0; skipped < done_[slot.input]; ++skipped, scratch.clear()) {
        if (worker == 0) job_.cluster.poll();
        slot.reader->read(scratch, batch_bytes);
    }
    return true;
}

/// From the worker's own slot, or else from any other. False if none has input left.
bool InputFeed::read(io::SequenceBatch& batch, unsigned worker) {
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
        letters_ += batch.letters.size();
        return true;
    }
    return false;
}

/// This rank's share of what keeps the takers at work for a round.
std::uint64_t InputFeed::batches_to_deal(std::size_t readers, std::size_t takers) const {
    constexpr double seconds_to_deal = 2e-4;  // a batch: it is copied several times, by one thread
    const double of_all_threads = seconds_per_batch_ / job_.workers.count();
    if (of_all_threads < seconds_to_deal) return 0;
    const auto each = static_cast<std::uint64_t>(round_seconds / of_all_threads) + 1;
    return std::min(divide_up(each * takers, readers), job_.memory.working() / (16 * batch_bytes));
}

/// Sets `to_deal` batches aside, and takes further ones itself.
InputFeed::Batches InputFeed::run_round(const TakeBatch& take, const std::function<bool()>& is_due,
                                        std::uint64_t to_deal) {
    const io::Stopwatch clock;
    std::mutex mutex;
    Batches aside;
    double seconds = 0;
    std::uint64_t taken = 0;
    job_.workers.for_each(job_.workers.count(), [&](std::size_t, unsigned worker) {
        io::SequenceBatch& batch = batches_[worker];
        for (bool goes_on = true; goes_on && read(batch, worker);
             goes_on = clock.seconds() < round_seconds && !is_due()) {
            std::unique_lock lock(mutex);
            if (aside.size() < to_deal) {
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
    Batches dealt;
    for (std::size_t round = 0;; ++round) {
        const FeedState own{letters_ & bits::low_mask(62), has_input(), round > 0 && is_due()};
        std::vector<unsigned> takers;
        std::uint64_t letters = 0;
        bool pauses = false;
        const std::vector<std::uint64_t> states = job_.cluster.all_gather(std::bit_cast<std::uint64_t>(own));
        for (unsigned rank = 0; rank < states.size(); ++rank) {
            const auto state = std::bit_cast<FeedState>(states[rank]);
            if (state.has_input == 0) takers.push_back(rank);
            letters += state.letters;
            pauses |= state.is_due != 0;
        }
        job_.log.progress("letters read", letters, 0);
        job_.workers.for_each(dealt.size(),
                              [&](std::size_t task, unsigned worker) { take(dealt[task], worker); });
        const std::size_t readers = states.size() - takers.size();
        if (readers == 0 || pauses) return readers == 0;

        dealt = run_round(take, is_due, batches_to_deal(readers, takers.size()));
        if (!takers.empty())
            dealt = deal(job_.cluster, std::move(dealt), takers, mix(round, job_.cluster.rank()) >> 1);
    }
}

}  // namespace chromawalk::mpi
