#include "chromawalk/core/rwr/solver.hpp"

#include <algorithm>
#include <array>

namespace chromawalk::rwr {
namespace {

/// For each mask, 1 in its lanes and 0 in the others.
const auto indicators = [] {
    std::array<Lanes, 1U << lane_count> all;
    for (std::size_t mask = 0; mask < all.size(); ++mask) {
        for (std::size_t lane = 0; lane < lane_count; ++lane)
            all[mask].set(lane, (mask >> lane & 1) != 0 ? 1 : 0);
    }
    return all;
}();

/// What arrives over `arcs`. Four sums hide the latency of adding.
template <bool weighted>
[[gnu::always_inline]] inline Lanes gather(const Inflow& inflow, Range arcs, const Lanes* flow) {
    const Node* sources = inflow.sources.data();
    const double* weights = inflow.weights.data();
    const auto over = [=](std::uint64_t arc) {
        const Lanes& sent = flow[sources[arc]];
        return sent * (weighted ? weights[arc] : 1.0);
    };
    Lanes first;
    Lanes second;
    std::uint64_t arc = arcs.begin;
    for (; arc + 4 <= arcs.end; arc += 4) {
        first += over(arc) + over(arc + 1);
        second += over(arc + 2) + over(arc + 3);
    }
    for (; arc < arcs.end; ++arc) first += over(arc);
    return first + second;
}

}  // namespace

void Solver::watch(std::span<const Score> thresholds) {
    thresholds_.assign(thresholds.begin(), thresholds.end());
    watched_components_.clear();
    if (network_.component_of.empty()) return;
    for (const Score& threshold : thresholds)
        watched_components_.push_back(network_.component_of[threshold.node]);
    std::ranges::sort(watched_components_);
}

// Without direction, only an isolated member strands mass, and keeps the share r of its own. The members in
// other components thus bear on a score by their number alone, and are left out of the walk.
void Solver::choose_members(std::span<const Starts> sets) {
    members_.resize(sets.size());
    for (std::size_t lane = 0; lane < sets.size(); ++lane) {
        members_[lane].clear();
        double parts = 0;
        for (const Node node : sets[lane]) {
            const bool stays = watched_components_.empty() ||
                               std::ranges::binary_search(watched_components_, network_.component_of[node]);
            if (stays) members_[lane].push_back(node);
            parts += stays || network_.graph.out_degree(node) > 0 ? 1 : options_.restart;
        }
        shares_.set(lane, 1 / parts);
    }
}

void Solver::normalise() {
    const Inflow& inflow = region_.inflow();
    const std::span<const LaneMask> masks = region_.masks();
    passed_.assign(inflow.rows(), {});
    for (Node place = 0; place < inflow.nodes(); ++place) {
        if (masks[place] == 0) continue;
        const Lanes inside = indicators[masks[place]];
        const Range arcs = inflow.arcs_into(place);
        for (std::uint64_t arc = arcs.begin; arc < arcs.end; ++arc) {
            passed_[inflow.sources[arc]] += inflow.weights.empty() ? inside : inside * inflow.weights[arc];
        }
    }
    for (Node row = inflow.rows(); row-- > inflow.nodes();) {
        const Lanes inside = passed_[row];
        const Range arcs = inflow.arcs_into(row);
        for (std::uint64_t arc = arcs.begin; arc < arcs.end; ++arc) passed_[inflow.sources[arc]] += inside;
    }
    passed_.resize(inflow.nodes());
    for (Lanes& leaving : passed_) leaving = leaving.dividing(1 - options_.restart);
}

void Solver::start() {
    mass_.assign(passed_.size(), {});
    flow_.assign(region_.inflow().rows(), {});
    std::vector<Node> places;
    for (std::size_t lane = 0; lane < members_.size(); ++lane) {
        for (const Node node : members_[lane])
            mass_[places.emplace_back(region_.place_of(node))].set(lane, shares_[lane]);
    }
    std::ranges::sort(places);
    places.erase(std::unique(places.begin(), places.end()), places.end());
    starts_.clear();
    stranded_ = {};
    for (const Node place : places) {
        starts_.push_back({place, mass_[place]});
        flow_[place] = mass_[place] * passed_[place];
        stranded_ += mass_[place].where_zero(passed_[place]);
    }
    starts_.push_back({graph::no_node, {}});
}

template <bool weighted>
Lanes Solver::iterate() {
    const Inflow& inflow = region_.inflow();
    const std::span<const LaneMask> masks = region_.masks();
    const Lanes restarting = indicators.back() * options_.restart + stranded_ * (1 - options_.restart);
    for (Node row = inflow.nodes(); row < inflow.rows(); ++row) {
        flow_[row] = gather<false>(inflow, inflow.arcs_into(row), flow_.data());
    }

    const Start* next_start = starts_.data();
    Lanes change;
    Lanes stranded;
    for (Node place = 0; place < masks.size(); ++place) {
        if (masks[place] == 0) continue;
        Lanes mass =
            gather<weighted>(inflow, inflow.arcs_into(place), flow_.data()) * indicators[masks[place]];
        if (place == next_start->place) mass += restarting * (next_start++)->share;
        change += distance(mass, mass_[place]);
        stranded += mass.where_zero(passed_[place]);
        mass_[place] = mass;
    }
    for (Node place = 0; place < masks.size(); ++place) flow_[place] = mass_[place] * passed_[place];
    stranded_ = stranded;
    return change;
}

void Solver::collect(std::size_t lane) {
    solution_.scores.resize(mass_.size());
    std::size_t kept = 0;
    for (Node place = 0; place < mass_.size(); ++place) {
        const double value = mass_[place][lane];
        solution_.scores[kept] = {region_.node_at(place), value};
        kept += value > 0 ? 1 : 0;
    }
    solution_.scores.resize(kept);
}

void Solver::collect_watched(std::size_t lane) {
    solution_.scores.clear();
    for (const Score& watched : watched_) {
        const double value = mass_[watched.node][lane];
        if (value > 0) solution_.scores.push_back({region_.node_at(watched.node), value});
    }
}

Lanes Solver::narrowest_margins() const {
    const Lanes ones = indicators.back();
    Lanes margins = ones;
    for (const auto& [place, threshold] : watched_) {
        const Lanes outside = indicators[static_cast<LaneMask>(~region_.masks()[place])];
        margins = min(margins, distance(mass_[place], ones * threshold) + outside);
    }
    return margins;
}

void Solver::solve(std::span<const Starts> sets, const Take& take) {
    choose_members(sets);
    region_.select_neighbourhoods(members_);
    if (!region_.is_fixed() || passed_.empty()) normalise();
    start();
    watched_.clear();
    for (const auto& [node, threshold] : thresholds_) {
        if (region_.holds(node)) watched_.push_back({region_.place_of(node), threshold});
    }

    unsigned running = (1U << sets.size()) - 1;
    for (std::uint64_t iteration = 1; running != 0; ++iteration) {
        const Lanes change = region_.inflow().weights.empty() ? iterate<false>() : iterate<true>();
        const Lanes margins = thresholds_.empty() ? Lanes() : narrowest_margins();
        for (std::size_t lane = 0; lane < sets.size(); ++lane) {
            solution_.converged =
                change[lane] <= options_.tolerance || options_.error_after(change[lane]) < margins[lane];
            const bool ends = solution_.converged || iteration >= options_.max_iterations;
            if (!ends || (running >> lane & 1) == 0) continue;
            running ^= 1U << lane;
            if (thresholds_.empty()) {
                collect(lane);
            } else {
                collect_watched(lane);
            }
            take(lane, solution_);
        }
    }
}

}  // namespace chromawalk::rwr
