#include "chromawalk/core/coordinates/align.hpp"

#include <algorithm>
#include <cassert>
#include <cstddef>
#include <cstdint>
#include <map>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <tuple>
#include <utility>
#include <vector>

#include <edlib.h>

#include "chromawalk/core/coordinates/chain.hpp"
#include "chromawalk/core/coordinates/match.hpp"
#include "chromawalk/core/error.hpp"
#include "chromawalk/core/kmer/bases.hpp"
#include "chromawalk/core/narrow.hpp"
#include "chromawalk/core/range.hpp"

namespace chromawalk::coordinates {
namespace {

// edlib minimizes edits, which scatters a long gap over chance matches and never clips. These affine scores,
// minimap2's defaults, choose between its alignment and a simpler one, and say where to clip.
constexpr std::int64_t align_match_score = 2;
constexpr std::int64_t align_mismatch_cost = 4;
constexpr std::int64_t align_gap_open_cost = 4;
constexpr std::int64_t align_gap_base_cost = 2;
// For reaching the end of either sequence, so that a substitution in the last bases is not clipped.
constexpr std::int64_t align_end_bonus = 10;

// An extension looks this far past its best score so far.
constexpr std::size_t extension_block_length = 256;

struct CigarRun {
    char operation;
    std::size_t length;

    [[nodiscard]] std::size_t query_bases() const { return operation == 'D' ? 0 : length; }
    [[nodiscard]] std::size_t target_bases() const { return operation == 'I' ? 0 : length; }
    [[nodiscard]] std::int64_t gap_cost() const {
        return operation == 'M'
                   ? 0
                   : align_gap_open_cost + align_gap_base_cost * static_cast<std::int64_t>(length);
    }
};
using CigarRuns = std::vector<CigarRun>;

void append_cigar_run(CigarRuns& runs, CigarRun run) {
    if (run.length == 0) return;
    if (!runs.empty() && runs.back().operation == run.operation) {
        runs.back().length += run.length;
    } else {
        runs.push_back(run);
    }
}

void append_cigar_runs(CigarRuns& runs, std::span<const CigarRun> more) {
    for (const CigarRun run : more) append_cigar_run(runs, run);
}

/// A character for each base. Other letters become `other`, which differs between the read and the record.
std::string alignment_codes(std::string_view letters, kmer::Strand strand, char other) {
    const int complement = strand == kmer::Strand::reverse ? 3 : 0;
    std::string codes(letters);
    for (char& letter : codes) {
        const kmer::Code code = kmer::code_of(letter);
        letter = code == kmer::no_base ? other : static_cast<char>(code ^ complement);
    }
    if (strand == kmer::Strand::reverse) std::reverse(codes.begin(), codes.end());
    return codes;
}

/// The codes of a part of the oriented read and of a part of the record.
struct CodePair {
    std::string_view query;
    std::string_view target;

    [[nodiscard]] std::size_t shorter_length() const { return std::min(query.size(), target.size()); }

    void skip(CigarRun run) {
        query.remove_prefix(run.query_bases());
        target.remove_prefix(run.target_bases());
    }

    [[nodiscard]] std::int64_t score_at(std::size_t at) const {
        return query[at] == target[at] ? align_match_score : -align_mismatch_cost;
    }

    /// Among the first `length` of both.
    [[nodiscard]] std::int64_t mismatches(std::size_t length) const {
        std::int64_t count = 0;
        for (std::size_t at = 0; at < length; ++at) count += query[at] != target[at] ? 1 : 0;
        return count;
    }
};

std::int64_t equal_bases_in(std::span<const CigarRun> runs, CodePair codes) {
    std::int64_t count = 0;
    for (const CigarRun run : runs) {
        if (run.operation == 'M')
            count += static_cast<std::int64_t>(run.length) - codes.mismatches(run.length);
        codes.skip(run);
    }
    return count;
}

std::int64_t affine_score(std::span<const CigarRun> runs, std::int64_t equal_bases) {
    std::int64_t score = (align_match_score + align_mismatch_cost) * equal_bases;
    for (const CigarRun run : runs)
        score -= run.operation == 'M' ? align_mismatch_cost * static_cast<std::int64_t>(run.length)
                                      : run.gap_cost();
    return score;
}

/// Whether mismatches somewhere lower the score by the cost of an insertion and a deletion. Bases that are
/// paired on the wrong diagonal soon do; scattered substitutions do not, and need no call of edlib.
bool has_mismatch_cluster(std::span<const CigarRun> runs, CodePair codes) {
    std::int64_t drop = 0;
    for (const CigarRun run : runs) {
        for (std::size_t at = 0; run.operation == 'M' && at < run.length; ++at) {
            drop = std::max<std::int64_t>(0, drop - codes.score_at(at));
            if (drop >= 2 * (align_gap_open_cost + align_gap_base_cost)) return true;
        }
        codes.skip(run);
    }
    return false;
}

/// Aligns all of the shorter sequence, with all of the other (NW) or with a prefix of it (SHW).
CigarRuns edlib_cigar_runs(CodePair codes, EdlibAlignMode mode) {
    assert(codes.shorter_length() > 0);  // edlib gives no path then
    const bool is_swapped = codes.target.size() < codes.query.size();
    if (is_swapped) std::swap(codes.query, codes.target);
    EdlibAlignResult result = edlibAlign(codes.query.data(), narrow<int>(codes.query.size()),
                                         codes.target.data(), narrow<int>(codes.target.size()),
                                         edlibNewAlignConfig(-1, mode, EDLIB_TASK_PATH, nullptr, 0));
    if (result.status != EDLIB_STATUS_OK)
        throw Error("edlib could not align {} bases with {}", codes.query.size(), codes.target.size());
    const auto release = [](const EdlibAlignResult* done) { edlibFreeAlignResult(*done); };
    const std::unique_ptr<EdlibAlignResult, decltype(release)> owner(&result, release);

    const std::string_view operations = is_swapped ? "MDIM" : "MIDM";  // by EDLIB_EDOP_*
    CigarRuns runs;
    for (const unsigned char column : std::span(result.alignment, result.alignmentLength))
        append_cigar_run(runs, {operations[column], 1});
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

CigarRuns align_between_matches(CodePair codes) {
    CigarRuns simple = single_gap_runs(codes);
    if (!has_mismatch_cluster(simple, codes)) return simple;
    CigarRuns general = edlib_cigar_runs(codes, EDLIB_MODE_NW);
    const auto score = [&](const CigarRuns& runs) { return affine_score(runs, equal_bases_in(runs, codes)); };
    return score(general) > score(simple) ? std::move(general) : std::move(simple);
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
            if (at + 1 == codes.shorter_length()) score += align_end_bonus;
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

/// Aligns prefixes of the two, a block at a time, so that unrelated sequence costs one block.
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
            CigarRuns gapped =
                edlib_cigar_runs({rest.query.substr(0, is_query_shorter ? length : with_gaps),
                                  rest.target.substr(0, is_query_shorter ? with_gaps : length)},
                                 EDLIB_MODE_SHW);
            if (clip_at_best_score(gapped, rest) > ungapped_score) block = std::move(gapped);
        }
        if (block.empty()) break;
        append_cigar_runs(runs, block);
        for (const CigarRun run : block) rest.skip(run);
    }
    return runs;
}

/// Aligns suffixes of the two.
CigarRuns extend_alignment_leftwards(CodePair codes) {
    const std::string query(codes.query.rbegin(), codes.query.rend());
    const std::string target(codes.target.rbegin(), codes.target.rend());
    CigarRuns runs = extend_alignment({query, target});
    std::reverse(runs.begin(), runs.end());
    return runs;
}

/// Moves each gap as far left as it goes without changing which bases are equal. M stays at both ends.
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

std::string format_cigar(std::span<const CigarRun> runs) {
    std::string cigar;
    for (const CigarRun run : runs) cigar.append(std::to_string(run.length)).push_back(run.operation);
    return cigar;
}

CigarRuns parse_cigar(std::string_view cigar) {
    CigarRuns runs;
    std::size_t length = 0;
    for (const char letter : cigar) {
        if (letter >= '0' && letter <= '9') {
            length = 10 * length + (letter - '0');
        } else {
            runs.push_back({letter, std::exchange(length, 0)});
        }
    }
    return runs;
}

/// From a range of the read to that of the oriented read, or back.
Range orient_query_range(Range range, kmer::Strand strand, std::uint64_t query_length) {
    return strand == kmer::Strand::forward ? range
                                           : Range{query_length - range.end, query_length - range.begin};
}

/// Calls `visit(diagonal, target)` for each run of M. Two runs pair a base alike if they have one diagonal
/// and their targets overlap.
template <class Visit>
void for_each_ungapped_run(const Alignment& alignment, Visit visit) {
    const bool is_forward = alignment.strand == kmer::Strand::forward;
    std::uint64_t query = is_forward ? alignment.query.begin : -alignment.query.end;  // modulo 2^64
    std::uint64_t target = alignment.target.begin;
    for (const CigarRun run : parse_cigar(alignment.cigar)) {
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

Alignment align(std::string_view query, const Chain& chain, std::string_view window_letters) {
    assert(!chain.matches.empty() && window_letters.size() == chain.window.size());
    const Match& first = chain.matches.front();
    const Match& last = chain.matches.back();
    const kmer::Strand strand = first.strand;

    // Only the part of the oriented read that is within reach is encoded: a contig has many short chains.
    const std::uint64_t chain_begin = oriented_query_begin(first, query.size());
    const std::uint64_t chain_end = oriented_query_begin(last, query.size()) + last.length;
    const Range reach{chain_begin - std::min(chain_begin, max_chain_extension),
                      std::min<std::uint64_t>(query.size(), chain_end + max_chain_extension)};
    const std::string query_codes = alignment_codes(
        query.substr(orient_query_range(reach, strand, query.size()).begin, reach.size()), strand, 'q');
    const std::string target_codes = alignment_codes(window_letters, kmer::Strand::forward, 't');
    const auto codes_of = [&](Range of_query, Range of_target) {
        return CodePair{
            std::string_view(query_codes).substr(of_query.begin - reach.begin, of_query.size()),
            std::string_view(target_codes).substr(of_target.begin - chain.window.begin, of_target.size())};
    };

    Range on_query{chain_begin, chain_begin};
    Range on_target{first.target, first.target};
    CigarRuns runs =
        extend_alignment_leftwards(codes_of({reach.begin, chain_begin}, {chain.window.begin, first.target}));
    for (const CigarRun run : runs) {
        on_query.begin -= run.query_bases();
        on_target.begin -= run.target_bases();
    }
    for (const Match& match : chain.matches) {
        const std::uint64_t begin = oriented_query_begin(match, query.size());
        const std::uint64_t overlap = std::max(on_query.end - std::min(on_query.end, begin),
                                               on_target.end - std::min(on_target.end, match.target));
        assert(overlap < match.length);
        append_cigar_runs(runs, align_between_matches(codes_of({on_query.end, begin + overlap},
                                                               {on_target.end, match.target + overlap})));
        append_cigar_run(runs, {'M', match.length - overlap});
        on_query.end = begin + match.length;
        on_target.end = match.target + match.length;
    }
    for (const CigarRun run :
         extend_alignment(codes_of({on_query.end, reach.end}, {on_target.end, chain.window.end}))) {
        append_cigar_run(runs, run);
        on_query.end += run.query_bases();
        on_target.end += run.target_bases();
    }

    const CodePair aligned = codes_of(on_query, on_target);
    runs = left_align_gaps(runs, aligned);
    const auto matches = static_cast<std::uint64_t>(equal_bases_in(runs, aligned));
    std::uint64_t columns = 0;
    for (const CigarRun run : runs) columns += run.length;
    return {.query = orient_query_range(on_query, strand, query.size()),
            .target = on_target,
            .strand = strand,
            .matches = matches,
            .columns = columns,
            .edits = columns - matches,
            .cigar = format_cigar(runs)};
}

void remove_duplicates(std::vector<Alignment>& of_one_record) {
    if (of_one_record.size() < 2) return;
    std::vector<std::pair<std::int64_t, Alignment>> scored;
    scored.reserve(of_one_record.size());
    for (Alignment& alignment : of_one_record) {
        const std::int64_t score =
            affine_score(parse_cigar(alignment.cigar), narrow<std::int64_t>(alignment.matches));
        scored.emplace_back(score, std::move(alignment));
    }
    std::sort(scored.begin(), scored.end(), [](const auto& a, const auto& b) {
        return a.first != b.first ? a.first > b.first : alignment_precedes(a.second, b.second);
    });

    struct KeptRun {
        Range target;
        std::size_t alignment;
    };
    std::map<std::pair<kmer::Strand, std::uint64_t>, std::vector<KeptRun>> kept_on_diagonal;
    of_one_record.clear();
    for (auto& entry : scored) {
        Alignment& candidate = entry.second;
        bool is_duplicate = false;
        for_each_ungapped_run(candidate, [&](auto diagonal, Range target) {
            const auto kept = kept_on_diagonal.find(diagonal);
            if (is_duplicate || kept == kept_on_diagonal.end()) return;
            is_duplicate = std::any_of(kept->second.begin(), kept->second.end(), [&](const KeptRun& run) {
                return run.target.begin < target.end && target.begin < run.target.end &&
                       alignment_lies_within(candidate, of_one_record[run.alignment]);
            });
        });
        if (is_duplicate) continue;
        for_each_ungapped_run(candidate, [&](auto diagonal, Range target) {
            kept_on_diagonal[diagonal].push_back({target, of_one_record.size()});
        });
        of_one_record.push_back(std::move(candidate));
    }
    std::sort(of_one_record.begin(), of_one_record.end(), alignment_precedes);
}

}  // namespace chromawalk::coordinates
