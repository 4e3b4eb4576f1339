#include "chromawalk/core/overlap/hit.hpp"

#include <algorithm>
#include <tuple>
#include <utility>

namespace chromawalk::overlap {
namespace {

/// Bases at the two sides of an alignment.
struct Flanks {
    std::uint32_t before = 0;
    std::uint32_t after = 0;

    [[nodiscard]] Flanks swapped_if(bool condition) const {
        return condition ? Flanks{after, before} : *this;
    }
};

Flanks outside(Interval aligned, Interval kept) {
    return {std::max(kept.begin, aligned.begin) - aligned.begin,
            aligned.end - std::min(kept.end, aligned.end)};
}

std::optional<Interval> shorten(Interval aligned, Flanks cut, Interval kept) {
    if (cut.before + cut.after >= aligned.size()) return std::nullopt;
    return Interval{aligned.begin + cut.before - kept.begin, aligned.end - cut.after - kept.begin};
}

}  // namespace

Classified classify(const Hit& hit, std::uint32_t query_length, std::uint32_t target_length,
                    const HitRules& rules) {
    const Flanks query{hit.on_query.begin, query_length - hit.on_query.end};
    const Flanks target =
        Flanks{hit.on_target.begin, target_length - hit.on_target.end}.swapped_if(is_reverse(hit.target));
    const Flanks overhang{std::min(query.before, target.before), std::min(query.after, target.after)};
    const std::uint32_t unaligned = overhang.before + overhang.after;
    const std::uint32_t aligned = std::max(hit.on_query.size(), hit.on_target.size());
    if (std::max(overhang.before, overhang.after) > rules.max_overhang ||
        aligned < rules.min_aligned * (aligned + unaligned)) {
        return {HitKind::internal, {}};
    }

    const bool query_within = query.before <= target.before && query.after <= target.after;
    const bool target_within = target.before <= query.before && target.after <= query.after;
    if (query_within && (!target_within || hit.query > read_of(hit.target)))
        return {HitKind::query_contained, {}};
    if (target_within) return {HitKind::target_contained, {}};

    Overlap overlap{oriented(hit.query), hit.target, hit.on_query.size() + unaligned,
                    hit.on_target.size() + unaligned};
    if (query.before < target.before)
        overlap = {overlap.to, overlap.from, overlap.to_length, overlap.from_length};
    return {HitKind::dovetail, overlap.canonical()};
}

std::optional<Hit> clip(const Hit& hit, Interval query, Interval target) {
    const bool opposite = is_reverse(hit.target);
    const Flanks by_query = outside(hit.on_query, query);
    const Flanks by_target = outside(hit.on_target, target).swapped_if(opposite);
    const Flanks cut{std::max(by_query.before, by_target.before), std::max(by_query.after, by_target.after)};
    const std::optional<Interval> on_query = shorten(hit.on_query, cut, query);
    const std::optional<Interval> on_target = shorten(hit.on_target, cut.swapped_if(opposite), target);
    if (!on_query || !on_target) return std::nullopt;
    return Hit{hit.query, hit.target, *on_query, *on_target};
}

Interval longest_covered(std::span<std::uint32_t> begins, std::span<std::uint32_t> ends, unsigned depth) {
    std::ranges::sort(begins);
    std::ranges::sort(ends);
    // A base is covered deeply enough if, for some i, i + depth intervals have begun and at most i have
    // ended.
    Interval longest;
    Interval run;
    for (std::size_t i = 0; i + depth <= begins.size(); ++i) {
        const Interval deep{begins[i + depth - 1], ends[i]};
        if (deep.begin >= deep.end) continue;
        run = {deep.begin <= run.end ? run.begin : deep.begin, deep.end};
        if (run.size() > longest.size()) longest = run;
    }
    return longest;
}

void keep_longest(std::vector<Overlap>& overlaps) {
    std::ranges::sort(overlaps, {}, [](const Overlap& each) {
        return std::tuple(each.from, each.to, ~each.from_length, ~each.to_length);
    });
    const auto same_ends = [](const Overlap& a, const Overlap& b) {
        return a.from == b.from && a.to == b.to;
    };
    overlaps.erase(std::unique(overlaps.begin(), overlaps.end(), same_ends), overlaps.end());
}

}  // namespace chromawalk::overlap
