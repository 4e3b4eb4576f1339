#include "chromawalk/mpi/index/locate/match_finder.hpp"

#include <algorithm>
#include <utility>

#include "chromawalk/core/coordinates/exact_matches.hpp"
#include "chromawalk/core/kmer/palindromes.hpp"
#include "chromawalk/core/narrow.hpp"
#include "chromawalk/core/radix_sort.hpp"
#include "chromawalk/mpi/runtime/collectives.hpp"
#include "chromawalk/mpi/shuffle/slices.hpp"

namespace chromawalk::mpi {
namespace {

using coordinates::block_positions;
using coordinates::BlockNumber;

/// Collective.
RangeSet blocks_of(Cluster& cluster, const coordinates::Coordinates& coordinates, annotation::Label label) {
    std::vector<Range> blocks;
    coordinates::RecordCursor records(coordinates);
    for (Range own = cluster.share({0, coordinates.record_count()}); !own.empty(); ++own.begin) {
        const coordinates::Record record = records[own.begin];
        if (record.label != label) continue;
        const Range some{record.positions.begin / block_positions,
                         divide_up(record.positions.end, block_positions)};
        if (blocks.empty() || blocks.back().end < some.begin) blocks.push_back(some);
        blocks.back().end = some.end;
    }
    return RangeSet(allgatherv(cluster, std::move(blocks)));
}

/// The blocks that have any node of some tiles. One thread's.
class PostingUnion {
public:
    explicit PostingUnion(const coordinates::Coordinates& coordinates)
        : code_{coordinates.block_count()}, stored_(coordinates.postings) {}

    /// Valid until the next call.
    [[nodiscard]] std::span<const BlockNumber> of(Range tiles) {
        if (tiles == std::exchange(tiles_, tiles)) return blocks_;
        blocks_.clear();
        for (std::uint64_t tile = tiles.begin; tile < tiles.end; ++tile) {
            const auto before = static_cast<std::ptrdiff_t>(blocks_.size());
            code_.read(stored_.at(tile)[tile], blocks_);
            std::inplace_merge(blocks_.begin(), blocks_.begin() + before, blocks_.end());
        }
        blocks_.erase(std::unique(blocks_.begin(), blocks_.end()), blocks_.end());
        return blocks_;
    }

private:
    coordinates::PostingCode code_;
    BlockCursor<bits::CodedBlocks> stored_;
    Range tiles_;
    std::vector<BlockNumber> blocks_;
};

}  // namespace

MatchFinder::MatchFinder(Job& job, const io::IndexFile& file, kmer::Graph& graph,
                         const coordinates::Coordinates& coordinates, const LocatePlan& plan,
                         std::optional<annotation::Label> label)
    : job_(job),
      spec_(graph.spec),
      coordinates_(coordinates),
      most_hits_(plan.most_hits),
      lookup_(make_lookup(job, file, graph, plan.graph, job.memory.working())),
      label_(label) {
    if (label) blocks_of_label_ = blocks_of(job.cluster, coordinates, *label);
}

// In the order of their nodes, so that the postings are read in order, and those of a tile once.
void MatchFinder::send_to_blocks(std::vector<Candidate> hits, Shuffle<Candidate>& out) const {
    radix_sort(hits, [](const Candidate& one) { return one.hit.lowest; });
    const Range all{0, hits.size()};
    const std::size_t tasks = std::min<std::size_t>(hits.size(), 16 * std::size_t{job_.workers.count()});
    job_.workers.for_each(tasks, [&](std::size_t task, unsigned worker) {
        PostingUnion postings(coordinates_);
        for (Range own = all.part(task, tasks); !own.empty(); ++own.begin) {
            const Candidate& one = hits[own.begin];
            for (const BlockNumber block : postings.of(coordinates::tiles_of(one.hit.nodes()))) {
                if (!blocks_of_label_ || blocks_of_label_->contains(block))
                    out.push(worker, {block, one.read, one.hit});
            }
        }
    });
}

void MatchFinder::look_up(const NumberedReads& reads, Shuffle<Candidate>& out) {
    std::vector<kmer::Window> windows;
    std::vector<std::uint32_t> read_of;
    for (std::size_t read = 0; read < reads.letters.size(); ++read) {
        kmer::add_windows(reads.letters[read], spec_.k, windows);
        read_of.resize(windows.size(), narrow<std::uint32_t>(reads.first + read));
    }
    lookup_->start(windows);
    kmer::WindowHits found;
    for (std::size_t done = 0; done < windows.size(); done += found.size()) {
        lookup_->next(most_hits_, found);
        std::vector<Candidate> hits;
        for (std::size_t window = 0; window < found.size(); ++window) {
            const std::uint32_t read = read_of[done + window];
            for (const kmer::Hit& hit : found.of({window, window + 1})) {
                hits.push_back({0, read, hit});
                kmer::for_each_palindrome(spec_, reads.letters[read - reads.first], hit,
                                          [&](std::uint32_t at) {
                                              hits.push_back({0, read, hit.part({at, at + 1})});
                                              hits.back().hit.strand = kmer::opposite(hit.strand);
                                          });
            }
        }
        send_to_blocks(std::move(hits), out);
    }
}

// In a tandem repeat, every hit meets every step. So the pieces are joined before they travel.
void MatchFinder::compare(std::vector<Candidate> candidates, unsigned worker,
                          Shuffle<RecordMatch>& out) const {
    constexpr std::size_t most_kept = 1U << 14;
    const auto pair_of = [](const Candidate& one) { return std::uint64_t{one.block} << 32 | one.read; };
    radix_sort(candidates, [](const Candidate& one) { return one.hit.position; });
    radix_sort(candidates, pair_of);
    coordinates::WayCursor ways(coordinates_);
    coordinates::RecordCursor records(coordinates_);
    std::vector<coordinates::Match> pieces;
    for (std::size_t i = 0; i < candidates.size(); ++i) {
        const Candidate& candidate = candidates[i];
        for (const coordinates::Step& step : ways[candidate.block]) {
            if (const auto match = coordinates::intersect(candidate.hit, step, spec_.k))
                pieces.push_back(*match);
        }
        const bool is_last = i + 1 == candidates.size() || pair_of(candidates[i + 1]) != pair_of(candidate);
        if (!is_last && pieces.size() < 2 * most_kept) continue;
        coordinates::join_matches(pieces, spec_.k);
        if (!is_last && pieces.size() < most_kept) continue;
        for (const coordinates::Match& match : pieces)
            send_to_read(match, candidate.read, records.at(match.target), worker, out);
        pieces.clear();
    }
}

void MatchFinder::send_to_read(coordinates::Match match, std::uint64_t read,
                               const coordinates::Record& record, unsigned worker,
                               Shuffle<RecordMatch>& out) const {
    if (label_ && record.label != *label_) return;
    match.target -= record.positions.begin;
    if (match.target + match.length > record.positions.size())
        throw Inconsistent("a k-mer reaches past the end of its record");
    out.push(worker, {read * coordinates_.record_count() + record.number, match});
}

std::unique_ptr<Shuffle<RecordMatch>> MatchFinder::find(const NumberedReads& reads, std::uint64_t bytes) {
    Shuffle<Candidate> candidates(job_, Sharding(job_, coordinates_.block_count(), bytes));
    look_up(reads, candidates);
    const Slices slices(job_, {&candidates}, 2);
    candidate_bytes_ = candidates.total_bytes();
    auto matches = std::make_unique<Shuffle<RecordMatch>>(
        job_, Sharding(job_, reads.numbers * coordinates_.record_count(), candidate_bytes_));
    slices.consume(
        [&](const Slice& slice, unsigned worker) { compare(candidates.read(slice), worker, *matches); });
    return matches;
}

}  // namespace chromawalk::mpi
