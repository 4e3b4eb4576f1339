#include "chromawalk/mpi/overlap/trim.hpp"

#include <algorithm>
#include <span>

#include "chromawalk/mpi/runtime/collectives.hpp"

namespace chromawalk::mpi {
namespace {

using namespace overlap;

constexpr std::uint64_t reads_per_task = 256;

struct Cover {
    ReadId read = 0;
    Interval bases;
};

/// Calls `visit` with what each hit covers of its two reads, less `margin` at either end.
template <class Visit>
void for_each_cover(const std::vector<Hit>& hits, std::uint32_t margin, Visit visit) {
    for (const Hit& hit : hits) {
        for (const auto [read, bases] :
             {Cover{hit.query, hit.on_query}, Cover{read_of(hit.target), hit.on_target}}) {
            if (bases.size() > 2 * margin) visit(Cover{read, {bases.begin + margin, bases.end - margin}});
        }
    }
}

/// The alignments on the reads that one rank owns, read after read.
struct Pileup {
    std::vector<std::uint64_t> starts;
    std::vector<std::uint32_t> begins;
    std::vector<std::uint32_t> ends;
};

Pileup pile_up(Cluster& cluster, const HitShare& share, std::uint32_t margin) {
    const Range reads{0, share.lengths.size()};
    const Range own = cluster.share(reads);
    std::vector<std::uint64_t> counts(reads.size());
    for (const std::vector<Hit>& hits : share.blocks)
        for_each_cover(hits, margin, [&](Cover cover) { ++counts[cover.read]; });
    cluster.sum(counts);

    Pileup pileup;
    pileup.starts.resize(own.size() + 1);
    for (std::uint64_t i = 0; i < own.size(); ++i)
        pileup.starts[i + 1] = pileup.starts[i] + counts[own.begin + i];
    pileup.begins.resize(pileup.starts.back());
    pileup.ends.resize(pileup.starts.back());
    const auto place = [&](Cover cover) {
        const std::uint64_t at = pileup.starts[cover.read - own.begin] + --counts[cover.read];
        pileup.begins[at] = cover.bases.begin;
        pileup.ends[at] = cover.bases.end;
    };
    for (const std::vector<Hit>& hits : share.blocks) {
        PerRank<Cover> lists(cluster.size());
        for_each_cover(hits, margin, [&](Cover cover) {
            if (own.contains(cover.read)) return place(cover);
            lists[reads.part_of(cover.read, cluster.size())].push_back(cover);
        });
        for (const std::vector<Cover>& covers : alltoallv(cluster, std::move(lists)))
            std::ranges::for_each(covers, place);
    }
    return pileup;
}

std::vector<Interval> covered_stretches(Job& job, const HitShare& share, unsigned depth,
                                        std::uint32_t margin) {
    Pileup pileup = pile_up(job.cluster, share, margin);
    std::vector<Interval> stretches(pileup.starts.size() - 1);
    job.workers.for_each(divide_up(stretches.size(), reads_per_task), [&](std::size_t task, unsigned) {
        const Range reads = Range{0, stretches.size()}.block(task, reads_per_task);
        for (std::uint64_t read = reads.begin; read < reads.end; ++read) {
            const std::uint64_t first = pileup.starts[read];
            const std::uint64_t count = pileup.starts[read + 1] - first;
            const Interval found = longest_covered(std::span(pileup.begins).subspan(first, count),
                                                   std::span(pileup.ends).subspan(first, count), depth);
            if (found.size() > 0) stretches[read] = {found.begin - margin, found.end + margin};
        }
    });
    return allgatherv(job.cluster, std::move(stretches));
}

}  // namespace

void trim_reads(Job& job, HitShare& share, std::vector<Interval>& kept, const HitRules& rules,
                unsigned depth) {
    HitRules lenient = rules;
    lenient.max_overhang += rules.max_overhang / 2;
    lenient.min_aligned = std::min(rules.min_aligned, 0.5);

    // The first pass takes off ragged ends, after which repeats show as internal alignments and go. The
    // second ignores the ends of alignments, which opens a gap at the junction of a chimera.
    for (const std::uint32_t margin : {0U, rules.min_span / 2}) {
        const std::vector<Interval> stretches = covered_stretches(job, share, depth, margin);
        job.workers.for_each(share.blocks.size(), [&](std::size_t block, unsigned) {
            std::vector<Hit>& hits = share.blocks[block];
            std::size_t count = 0;
            for (const Hit& hit : hits) {
                const Interval query = stretches[hit.query];
                const Interval target = stretches[read_of(hit.target)];
                const std::optional<Hit> rest = clip(hit, query, target);
                if (rest && std::min(rest->on_query.size(), rest->on_target.size()) >= rules.min_span &&
                    classify(*rest, query.size(), target.size(), lenient).kind != HitKind::internal) {
                    hits[count++] = *rest;
                }
            }
            hits.resize(count);
        });
        for (std::size_t read = 0; read < kept.size(); ++read) {
            kept[read] = {kept[read].begin + stretches[read].begin, kept[read].begin + stretches[read].end};
        }
    }
}

}  // namespace chromawalk::mpi
