#pragma once

#include <cstdint>
#include <memory>
#include <span>

#include "chromawalk/core/kmer/bucket_search.hpp"
#include "chromawalk/io/index/index_file.hpp"
#include "chromawalk/mpi/runtime/job.hpp"

namespace chromawalk::mpi {

/// Finds the k-mers of each rank's sequences in a graph, wherever its parts are held.
class Lookup {
public:
    /// The memory of a hit, with the copies on its way.
    static constexpr std::uint64_t bytes_per_hit = 3 * sizeof(kmer::Hit);

    Lookup() = default;
    Lookup(const Lookup&) = delete;
    Lookup& operator=(const Lookup&) = delete;
    virtual ~Lookup() = default;

    /// Collective. `windows` must last until next() has given all their hits.
    virtual void start(std::span<const kmer::Window> windows) = 0;

    /// Replaces `found` by the hits of the next windows: of one at least, and about `most_hits` at most.
    virtual void next(std::uint64_t most_hits, kmer::WindowHits& found) = 0;

    /// Of the graph, on this rank.
    [[nodiscard]] virtual std::uint64_t bytes_held() const = 0;
};

/// Collective. Looks `windows` up, and calls `visit(index of a window, its hits, its valid k-mers, worker)`
/// for each.
template <class Visit>
void for_each_looked_up(Job& job, Lookup& lookup, std::span<const kmer::Window> windows,
                        std::uint64_t most_hits, Visit visit) {
    constexpr std::size_t task_windows = 64;
    lookup.start(windows);
    kmer::WindowHits found;
    for (std::size_t done = 0; done < windows.size(); done += found.size()) {
        lookup.next(most_hits, found);
        job.workers.for_each(divide_up(found.size(), task_windows), [&](std::size_t task, unsigned worker) {
            const Range own = Range{0, found.size()}.block(task, task_windows);
            for (std::size_t window = own.begin; window < own.end; ++window)
                visit(done + window, found.of({window, window + 1}), found.kmers[window], worker);
        });
    }
}

/// The parts of an index are shared out in blocks that differ a little, so a share may exceed the mean.
[[nodiscard]] inline std::uint64_t largest_share(std::uint64_t bytes, unsigned ranks) {
    return bytes / ranks / 16 * 17;
}

/// How much of a graph a rank holds.
struct GraphPlan {
    enum class Part : std::uint8_t {
        whole,  // look-ups stay on the rank
        share,  // look-ups travel to the ranks that hold their parts
        turns,  // likewise, and even its share is read part by part, for each batch again
    };

    [[nodiscard]] static GraphPlan whole(const io::IndexFile& file);

    /// As much of a share as fits in `bytes`. A compact index may take more.
    [[nodiscard]] static GraphPlan share(const Job& job, const io::IndexFile& file, std::uint64_t bytes);

    /// The whole graph if that fits in `bytes`, and else as share().
    [[nodiscard]] static GraphPlan within(const Job& job, const io::IndexFile& file, std::uint64_t bytes) {
        const GraphPlan all = whole(file);
        return all.bytes() <= bytes ? all : share(job, file, bytes);
    }

    [[nodiscard]] std::uint64_t bytes() const { return text_bytes + dictionary_bytes; }

    /// The limits of an index for this plan, given those for going through it.
    [[nodiscard]] io::IndexBytes applied_to(io::IndexBytes limits) const {
        limits.dictionary = part == Part::whole ? io::IndexBytes::unlimited : dictionary_bytes;
        if (part == Part::whole) limits.text = io::IndexBytes::unlimited;
        return limits;
    }

    Part part;
    std::uint64_t text_bytes;
    std::uint64_t dictionary_bytes;
};

/// `graph` is that of `file`, opened with the plan's limits. That of a compact index is built now,
/// within `working_bytes`. To find all places of a k-mer takes a plan for a share.
[[nodiscard]] std::unique_ptr<Lookup> make_lookup(
    Job& job, const io::IndexFile& file, kmer::Graph& graph, const GraphPlan& plan,
    std::uint64_t working_bytes, kmer::BucketSearch::Places places = kmer::BucketSearch::Places::first);

}  // namespace chromawalk::mpi
