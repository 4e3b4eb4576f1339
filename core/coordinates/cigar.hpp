#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace chromawalk::coordinates {

/// To minimize edits scatters a long gap over chance matches, and never clips. These affine scores,
/// minimap2's defaults, choose between that alignment and a simpler one, and say where to clip.
namespace scores {

inline constexpr std::int64_t match_score = 2;
inline constexpr std::int64_t mismatch_cost = 4;
inline constexpr std::int64_t gap_open_cost = 4;
inline constexpr std::int64_t gap_base_cost = 2;

/// For reaching the end of either sequence, so that a substitution in the last bases is not clipped.
inline constexpr std::int64_t end_bonus = 10;

}  // namespace scores

struct CigarRun {
    char operation;
    std::size_t length;

    [[nodiscard]] std::size_t query_bases() const { return operation == 'D' ? 0 : length; }
    [[nodiscard]] std::size_t target_bases() const { return operation == 'I' ? 0 : length; }
    [[nodiscard]] std::int64_t gap_cost() const {
        return operation == 'M'
                   ? 0
                   : scores::gap_open_cost + scores::gap_base_cost * static_cast<std::int64_t>(length);
    }
};
using CigarRuns = std::vector<CigarRun>;

/// These unite neighbours of one operation, and leave out empty runs.
void append_cigar_run(CigarRuns& runs, CigarRun run);
void append_cigar_runs(CigarRuns& runs, std::span<const CigarRun> more);

[[nodiscard]] std::int64_t affine_score(std::span<const CigarRun> runs, std::int64_t equal_bases);

[[nodiscard]] std::string format_cigar(std::span<const CigarRun> runs);
[[nodiscard]] CigarRuns parse_cigar(std::string_view cigar);

}  // namespace chromawalk::coordinates
