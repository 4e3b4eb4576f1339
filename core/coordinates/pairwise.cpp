#include "chromawalk/core/coordinates/pairwise.hpp"

#include <algorithm>
#include <string>
#include <utility>

#include "chromawalk/core/coordinates/edit_path.hpp"

namespace chromawalk::coordinates {
namespace {

/// Whether mismatches somewhere lower the score by the cost of an insertion and a deletion. Bases that are
/// paired on the wrong diagonal soon do; scattered substitutions do not, and need no edit_path().
bool has_mismatch_cluster(std::span<const CigarRun> runs, CodePair codes) {
    std::int64_t drop = 0;
    for (const CigarRun run : runs) {
        for (std::size_t at = 0; run.operation == 'M' && at < run.length; ++at) {
            drop = std::max<std::int64_t>(0, drop - codes.score_at(at));
            if (drop >= 2 * (scores::gap_open_cost + scores::gap_base_cost)) return true;
        }
        codes.skip(run);
    }
    return false;
}

/// Aligns all of the shorter sequence, with all of the other or with a prefix of it.
CigarRuns fewest_edits(CodePair codes, TargetEnd end) {
    if (codes.query.size() <= codes.target.size()) return edit_path(codes.query, codes.target, end);
    CigarRuns runs = edit_path(/*query=*/codes.target, /*target=*/codes.query, end);
    for (CigarRun& run : runs) {
        if (run.operation != 'M') run.operation = run.operation == 'I' ? 'D' : 'I';
    }
    return runs;
}

/// The best global alignment with no more gaps than the lengths demand, which is one or none.
CigarRuns single_gap_runs(CodePair codes) {
    const std::size_t length = codes.shorter_length();
    const CigarRun gap = codes.query.size() > length ? CigarRun{'I', codes.query.size() - length}
                                                     : CigarRun{'D', codes.target.size() - length};
    CodePair shifted = codes;
    shifted.skip(gap);
    std::size_t best_split = 0;
    std::int64_t gain = 0;
    std::int64_t best_gain = 0;
    for (std::size_t at = 0; at < length; ++at) {
        gain += int{codes.query[at] == codes.target[at]} - int{shifted.query[at] == shifted.target[at]};
        if (gain <= best_gain) continue;
        best_gain = gain;
        best_split = at + 1;
    }
    CigarRuns runs;
    for (const CigarRun run : {CigarRun{'M', best_split}, gap, CigarRun{'M', length - best_split}})
        append_cigar_run(runs, run);
    return runs;
}

/// Cuts `runs` down to the prefix with the best score, and returns that. No gap ends it.
std::int64_t clip_at_best_score(CigarRuns& runs, CodePair codes) {
    std::int64_t score = 0;
    std::int64_t best_score = 0;
    std::size_t kept_runs = 0;
    std::size_t last_length = 0;
    for (std::size_t index = 0; index < runs.size(); ++index) {
        const CigarRun run = runs[index];
        score -= run.gap_cost();
        for (std::size_t at = 0; run.operation == 'M' && at < run.length; ++at) {
            score += codes.score_at(at);
            if (at + 1 == codes.shorter_length()) score += scores::end_bonus;
            if (score <= best_score) continue;
            best_score = score;
            kept_runs = index + 1;
            last_length = at + 1;
        }
        codes.skip(run);
    }
    runs.resize(kept_runs);
    if (kept_runs > 0) runs.back().length = last_length;
    return best_score;
}

}  // namespace

std::int64_t equal_bases_in(std::span<const CigarRun> runs, CodePair codes) {
    std::int64_t count = 0;
    for (const CigarRun run : runs) {
        if (run.operation == 'M')
            count += static_cast<std::int64_t>(run.length) - codes.mismatches(run.length);
        codes.skip(run);
    }
    return count;
}

CigarRuns align_between_matches(CodePair codes) {
    CigarRuns simple = single_gap_runs(codes);
    if (!has_mismatch_cluster(simple, codes)) return simple;
    CigarRuns general = fewest_edits(codes, TargetEnd::fixed);
    const auto score = [&](const CigarRuns& runs) { return affine_score(runs, equal_bases_in(runs, codes)); };
    return score(general) > score(simple) ? std::move(general) : std::move(simple);
}

CigarRuns extend_alignment(CodePair rest) {
    CigarRuns runs;
    while (rest.shorter_length() > 0) {
        const std::size_t length = std::min(rest.shorter_length(), extension_block_length);
        CigarRuns block{{'M', length}};
        const bool may_have_gaps = has_mismatch_cluster(block, rest);
        const std::int64_t ungapped_score = clip_at_best_score(block, rest);
        if (may_have_gaps) {
            const std::size_t with_gaps = length + extension_block_length / 2;
            const bool is_query_shorter = rest.query.size() <= rest.target.size();
            CigarRuns gapped = fewest_edits({rest.query.substr(0, is_query_shorter ? length : with_gaps),
                                             rest.target.substr(0, is_query_shorter ? with_gaps : length)},
                                            TargetEnd::free);
            if (clip_at_best_score(gapped, rest) > ungapped_score) block = std::move(gapped);
        }
        if (block.empty()) break;
        append_cigar_runs(runs, block);
        for (const CigarRun run : block) rest.skip(run);
    }
    return runs;
}

CigarRuns extend_alignment_leftwards(CodePair codes) {
    const std::string query(codes.query.rbegin(), codes.query.rend());
    const std::string target(codes.target.rbegin(), codes.target.rend());
    CigarRuns runs = extend_alignment({query, target});
    std::reverse(runs.begin(), runs.end());
    return runs;
}

CigarRuns left_align_gaps(std::span<const CigarRun> runs, CodePair codes) {
    CigarRuns moved;
    std::size_t query_at = 0;
    std::size_t target_at = 0;
    for (const CigarRun run : runs) {
        std::size_t shift = 0;
        if (run.operation != 'M' && moved.back().operation == 'M') {
            const std::string_view gapped = run.operation == 'I' ? codes.query : codes.target;
            const std::size_t at = run.operation == 'I' ? query_at : target_at;
            const std::size_t limit = moved.back().length - (moved.size() == 1 ? 1 : 0);
            while (shift < limit && gapped[at - shift - 1] == gapped[at + run.length - shift - 1]) ++shift;
            moved.back().length -= shift;
            if (moved.back().length == 0) moved.pop_back();
        }
        append_cigar_run(moved, run);
        append_cigar_run(moved, {'M', shift});
        query_at += run.query_bases();
        target_at += run.target_bases();
    }
    return moved;
}

}  // namespace chromawalk::coordinates
