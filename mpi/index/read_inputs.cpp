#include "chromawalk/mpi/index/read_inputs.hpp"

#include <algorithm>
#include <atomic>
#include <iterator>
#include <memory>
#include <numeric>
#include <vector>

#include <boost/serialization/library_version_type.hpp>  // set.hpp lacks it in Boost 1.74
#include <boost/serialization/map.hpp>
#include <boost/serialization/set.hpp>

#include "chromawalk/mpi/runtime/messages.hpp"

BOOST_IS_BITWISE_SERIALIZABLE(chromawalk::io::SequenceBatch::Piece)

namespace chromawalk::mpi {
namespace {

using Batches = std::vector<io::SequenceBatch>;

constexpr std::size_t batch_bytes = 1U << 17;
constexpr std::uint64_t batches_per_thread = 8;

/// The inputs that this rank reads: the largest go first, each to the rank that has least so far.
std::vector<std::size_t> own_inputs(const Cluster& cluster, std::span<const io::Input> inputs) {
    std::vector<std::size_t> order(inputs.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, std::greater{}, [&](std::size_t input) { return inputs[input].bytes; });
    std::vector<std::uint64_t> loads(cluster.size());
    std::vector<std::size_t> own;
    for (const std::size_t input : order) {
        // A launcher gives standard input to the root alone.
        const auto load = inputs[input].is_stream ? loads.begin() : std::ranges::min_element(loads);
        *load += inputs[input].bytes + 4096;
        if (load - loads.begin() == cluster.rank()) own.push_back(input);
    }
    return own;
}

/// This rank's open inputs, one for each thread that reads.
class Readers {
public:
    Readers(Job& job, const io::Inputs& inputs, kmer::KmerSpec spec, const InputHandlers& handlers)
        : inputs_(inputs), spec_(spec), handlers_(handlers), own_(own_inputs(job.cluster, inputs.files)) {
        std::uint64_t slot_bytes = 80U << 20;  // as much as `xz -9` needs
        for (const io::Input& input : inputs.files) slot_bytes = std::max(slot_bytes, input.reader_bytes);
        slots_.resize(std::clamp<std::uint64_t>(job.memory.working() / slot_bytes, 1, job.workers.count()));
    }

    /// Moves the slots that may have something to read to the front, and counts them.
    std::size_t count_active() {
        const auto idle =
            std::partition(slots_.begin(), slots_.end(), [](const Slot& slot) { return bool{slot.reader}; });
        const std::size_t unopened = own_.size() - std::min(own_.size(), next_.load());
        return std::min<std::size_t>(slots_.size(), idle - slots_.begin() + unopened);
    }

    /// About `quota` full batches, or as many letters in smaller ones.
    Batches read(std::size_t index, std::uint64_t quota) {
        Slot& slot = slots_[index];
        Batches batches;
        for (std::uint64_t letters = 0; letters < quota * batch_bytes && (slot.reader || open(slot));) {
            io::SequenceBatch& batch = batches.emplace_back();
            batch.input = slot.input;
            if (!slot.reader->read(batch, batch_bytes)) slot.reader.reset();
            letters += std::max(batch.bytes(), batch_bytes / 16);
        }
        return batches;
    }

private:
    struct Slot {
        std::unique_ptr<io::InputReader> reader;
        std::uint64_t input = 0;
    };

    bool open(Slot& slot) {
        const std::size_t next = next_++;
        if (next >= own_.size()) return false;
        slot.input = own_[next];
        slot.reader = io::open_input(inputs_, slot.input, spec_,
                                     [this, input = slot.input](auto name, std::uint64_t line) {
                                         return handlers_.number_label(name, {input, line});
                                     });
        return true;
    }

    const io::Inputs& inputs_;
    kmer::KmerSpec spec_;
    const InputHandlers& handlers_;
    std::vector<std::size_t> own_;
    std::atomic<std::size_t> next_ = 0;
    std::vector<Slot> slots_;
};

/// Collective. Ranks that read nothing take over batches from those that do. Reading a batch is taken to cost
/// half as much as working on it.
Batches deal(Cluster& cluster, Batches own) {
    const std::vector<std::uint64_t> counts = cluster.all_gather(own.size());
    const auto idle = static_cast<std::uint64_t>(std::ranges::count(counts, 0));
    const std::uint64_t total = std::reduce(counts.begin(), counts.end());
    if (idle == 0 || total == 0) return own;

    const std::uint64_t level = 3 * total / cluster.size();  // in halves of the work on a batch
    const auto surplus = [&](std::uint64_t count) {
        return count - std::min(count, (level - std::min(level, count)) / 2);
    };
    std::uint64_t dealt = 0;
    for (unsigned rank = 0; rank < cluster.rank(); ++rank) dealt += surplus(counts[rank]);
    std::vector<unsigned> takers;
    for (unsigned rank = 0; rank < cluster.size(); ++rank) {
        if (counts[rank] == 0) takers.push_back(rank);
    }
    std::vector<Batches> gifts(cluster.size());
    for (std::uint64_t left = surplus(own.size()); left > 0; --left, own.pop_back()) {
        gifts[takers[dealt++ % takers.size()]].push_back(std::move(own.back()));
    }
    std::vector<std::string> outgoing(cluster.size());
    for (const unsigned rank : takers) {
        if (!gifts[rank].empty()) outgoing[rank] = pack(std::exchange(gifts[rank], {}));
    }
    for (std::string& bytes : cluster.all_to_all(std::move(outgoing))) {
        if (!bytes.empty()) std::ranges::move(unpack<Batches>(std::move(bytes)), std::back_inserter(own));
    }
    return own;
}

}  // namespace

io::Inputs share_inputs(Job& job, const io::InputRequest& request, kmer::KmerSpec spec) {
    io::Inputs inputs;
    std::vector<std::string> warnings;
    if (job.cluster.is_root())
        inputs = io::gather_inputs(request, spec, job.cluster.size() * job.workers.count(), warnings);
    for (const std::string& warning : warnings) job.log.warn("{}", warning);
    return broadcast(job.cluster, inputs);
}

void read_inputs(Job& job, const io::Inputs& inputs, kmer::KmerSpec spec, const InputHandlers& handlers) {
    Readers readers(job, inputs, spec, handlers);
    const std::uint64_t per_round = batches_per_thread * job.workers.count() * job.cluster.size();
    const std::uint64_t most = job.memory.working() / (8 * batch_bytes);
    std::uint64_t letters = 0;
    Batches ready;
    for (bool reading = true; reading;) {
        std::vector<Batches> fresh(readers.count_active());
        const std::uint64_t active = job.cluster.sum(fresh.size());
        reading = active > 0;
        job.workers.for_each(fresh.size() + ready.size(), [&](std::size_t task, unsigned worker) {
            if (task < fresh.size()) {
                fresh[task] =
                    readers.read(task, std::min(divide_up(per_round, active), divide_up(most, fresh.size())));
            } else {
                handlers.take_batch(ready[task - fresh.size()], worker);
            }
        });
        ready.clear();
        for (Batches& batches : fresh) std::ranges::move(batches, std::back_inserter(ready));
        for (const io::SequenceBatch& batch : ready) letters += batch.letters.size();
        job.log.progress("letters read", job.cluster.sum(letters), 0);
        ready = deal(job.cluster, std::move(ready));
    }
}

}  // namespace chromawalk::mpi
