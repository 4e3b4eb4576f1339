#include "chromawalk/core/coordinates/align.hpp"

#include <algorithm>
#include <cassert>

#include "chromawalk/core/coordinates/match.hpp"
#include "chromawalk/core/coordinates/pairwise.hpp"

namespace chromawalk::coordinates {
namespace {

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

/// From a range of the read to that of the oriented read, or back.
Range orient_query_range(Range range, kmer::Strand strand, std::uint64_t query_length) {
    return strand == kmer::Strand::forward ? range
                                           : Range{query_length - range.end, query_length - range.begin};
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

}  // namespace chromawalk::coordinates
