#include "chromawalk/core/counts/valley.hpp"

#include <algorithm>
#include <cmath>
#include <vector>

#include "chromawalk/core/range.hpp"

namespace chromawalk::counts {
namespace {

/// Neighbouring counts. Bands widen with the count, since deep coverage spreads a genome thinly over many.
struct Band {
    [[nodiscard]] double density() const { return kmers / static_cast<double>(counts.size()); }
    [[nodiscard]] double variance() const { return density() / static_cast<double>(counts.size()); }

    /// By more than the noise of a sample.
    [[nodiscard]] bool is_above(const Band& other) const {
        constexpr double deviations = 4;
        constexpr double least_ratio = 1.1;
        return density() - other.density() > deviations * std::sqrt(variance() + other.variance()) &&
               density() > least_ratio * other.density();
    }

    Range counts;
    double kmers = 0;
    double occurrences = 0;
};

/// From the least count that occurs, since a counter may have left out the lower ones.
std::vector<Band> bands_of(std::span<const Histogram::Bin> spectrum) {
    std::vector<Band> bands;
    for (const auto [count, kmers] : spectrum) {
        while (bands.empty() || bands.back().counts.end <= count) {
            const std::uint64_t begin = bands.empty() ? count : bands.back().counts.end;
            bands.push_back({{begin, begin + std::max<std::uint64_t>(begin / 8, 1)}});
        }
        bands.back().kmers += static_cast<double>(kmers);
        bands.back().occurrences += static_cast<double>(kmers) * static_cast<double>(count);
    }
    return bands;
}

}  // namespace

// It takes the first valley: a later one may lie between a chromosome and its plasmids.
std::optional<std::uint64_t> find_valley(std::span<const Histogram::Bin> spectrum) {
    // An assembly's repeats rise too, but hold little of its sequence.
    constexpr double least_kept_share = 0.15;

    const std::vector<Band> bands = bands_of(spectrum);
    std::size_t lowest = 0;
    std::size_t rise = 0;
    for (; rise < bands.size() && !bands[rise].is_above(bands[lowest]); ++rise) {
        if (bands[rise].density() < bands[lowest].density()) lowest = rise;
    }
    if (rise == bands.size() || !bands.front().is_above(bands[lowest])) return std::nullopt;
    // Where the floor is flat, its lowest point is chance. Its start loses the least of the genome.
    std::size_t cut = lowest;
    while (!bands[cut - 1].is_above(bands[lowest])) --cut;
    double all = 0;
    double kept = 0;
    for (std::size_t band = 0; band < bands.size(); ++band) {
        all += bands[band].occurrences;
        kept += band >= cut ? bands[band].occurrences : 0;
    }
    return kept >= least_kept_share * all ? std::optional(bands[cut].counts.begin) : std::nullopt;
}

}  // namespace chromawalk::counts
