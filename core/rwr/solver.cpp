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

void Solver::start(std::span<const Starts> sets) {
    mass_.assign(passed_.size(), {});
    flow_.assign(region_.inflow().rows(), {});
    for (std::size_t lane = 0; lane < sets.size(); ++lane) {
        const double share = 1 / static_cast<double>(sets[lane].size());
        for (const Node node : sets[lane]) mass_[region_.place_of(node)].set(lane, share);
    }

    std::vector<Node> places;
    for (const Starts& set : sets) {
        for (const Node node : set) places.push_back(region_.place_of(node));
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

void Solver::solve(std::span<const Starts> sets, const Take& take) {
    region_.select_neighbourhoods(sets, options_.steps);
    if (options_.steps || passed_.empty()) normalise();
    start(sets);
    unsigned running = (1U << sets.size()) - 1;
    for (std::uint64_t iteration = 1; running != 0; ++iteration) {
        const Lanes change = region_.inflow().weights.empty() ? iterate<false>() : iterate<true>();
        for (std::size_t lane = 0; lane < sets.size(); ++lane) {
            solution_.converged = change[lane] <= options_.tolerance;
            const bool ends = solution_.converged || iteration >= options_.max_iterations;
            if (!ends || (running >> lane & 1) == 0) continue;
            running ^= 1U << lane;
            collect(lane);
            take(lane, solution_);
        }
    }
}

}  // namespace chromawalk::rwr
