#include "chromawalk/core/coordinates/duplicates.hpp"

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <map>
#include <tuple>
#include <utility>

#include "chromawalk/core/coordinates/pairwise.hpp"
#include "chromawalk/core/narrow.hpp"

namespace chromawalk::coordinates {
namespace {

/// Calls `visit(diagonal, target)` for each run of M. Two runs pair a base alike if they have one diagonal
/// and their targets overlap.
template <class Visit>
void for_each_ungapped_run(const Alignment& alignment, const CigarRuns& runs, Visit visit) {
    const bool is_forward = alignment.strand == kmer::Strand::forward;
    std::uint64_t query = is_forward ? alignment.query.begin : -alignment.query.end;  // modulo 2^64
    std::uint64_t target = alignment.target.begin;
    for (const CigarRun run : runs) {
        if (run.operation == 'M')
            visit(std::pair(alignment.strand, target - query), Range{target, target + run.length});
        query += run.query_bases();
        target += run.target_bases();
    }
}

/// `inner` may stick out by the block that the extension of `outer` has tried, and found not to be alike.
bool alignment_lies_within(const Alignment& inner, const Alignment& outer) {
    const auto is_within = [](Range a, Range b) {
        return a.begin + extension_block_length >= b.begin && a.end <= b.end + extension_block_length;
    };
    return is_within(inner.query, outer.query) && is_within(inner.target, outer.target);
}

bool alignment_precedes(const Alignment& a, const Alignment& b) {
    return std::tie(a.query.begin, a.target.begin, a.strand, a.query.end, a.target.end, a.cigar) <
           std::tie(b.query.begin, b.target.begin, b.strand, b.query.end, b.target.end, b.cigar);
}

}  // namespace

void remove_duplicates(std::vector<Alignment>& of_one_record) {
    if (of_one_record.size() < 2) return;
    struct Scored {
        std::int64_t score;
        CigarRuns runs;
        Alignment alignment;
    };
    std::vector<Scored> scored;
    scored.reserve(of_one_record.size());
    for (Alignment& alignment : of_one_record) {
        CigarRuns runs = parse_cigar(alignment.cigar);
        const std::int64_t score = affine_score(runs, narrow<std::int64_t>(alignment.matches));
        scored.push_back({score, std::move(runs), std::move(alignment)});
    }
    std::sort(scored.begin(), scored.end(), [](const Scored& a, const Scored& b) {
        return a.score != b.score ? a.score > b.score : alignment_precedes(a.alignment, b.alignment);
    });

    struct KeptRun {
        Range target;
        std::size_t alignment;
    };
    std::map<std::pair<kmer::Strand, std::uint64_t>, std::vector<KeptRun>> kept_on_diagonal;
    of_one_record.clear();
    for (Scored& entry : scored) {
        Alignment& candidate = entry.alignment;
        bool is_duplicate = false;
        for_each_ungapped_run(candidate, entry.runs, [&](auto diagonal, Range target) {
            const auto kept = kept_on_diagonal.find(diagonal);
            if (is_duplicate || kept == kept_on_diagonal.end()) return;
            is_duplicate = std::any_of(kept->second.begin(), kept->second.end(), [&](const KeptRun& run) {
                return run.target.begin < target.end && target.begin < run.target.end &&
                       alignment_lies_within(candidate, of_one_record[run.alignment]);
            });
        });
        if (is_duplicate) continue;
        for_each_ungapped_run(candidate, entry.runs, [&](auto diagonal, Range target) {
            kept_on_diagonal[diagonal].push_back({target, of_one_record.size()});
        });
        of_one_record.push_back(std::move(candidate));
    }
    std::sort(of_one_record.begin(), of_one_record.end(), alignment_precedes);
}

}  // namespace chromawalk::coordinates
