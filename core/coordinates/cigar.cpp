#include "chromawalk/core/coordinates/cigar.hpp"

#include <utility>

namespace chromawalk::coordinates {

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

std::int64_t affine_score(std::span<const CigarRun> runs, std::int64_t equal_bases) {
    std::int64_t score = (scores::match_score + scores::mismatch_cost) * equal_bases;
    for (const CigarRun run : runs)
        score -= run.operation == 'M' ? scores::mismatch_cost * static_cast<std::int64_t>(run.length)
                                      : run.gap_cost();
    return score;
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

}  // namespace chromawalk::coordinates
