#include "chromawalk/core/rwr/screen.hpp"

#include <algorithm>
#include <cmath>
#include <deque>
#include <numeric>
#include <utility>

namespace chromawalk::rwr {
namespace {

/// A push ends when what it leaves out is at most this share of the threshold.
constexpr double push_precision = 0.125;
constexpr std::size_t most_contributions = 1U << 22;

std::vector<double> sum_out_weights(const Inflow& inflow) {
    std::vector<double> sums(inflow.nodes());
    for (std::uint64_t arc = 0; arc < inflow.sources.size(); ++arc)
        sums[inflow.sources[arc]] += inflow.weight(arc);
    return sums;
}

/// Iterates n <- r + (1 - r) P n down from 1, and takes off what further iterations could.
std::vector<double> bound_unstranded(const Inflow& inflow, std::span<const double> out_weights,
                                     double restart) {
    constexpr int most_iterations = 100;
    std::vector<double> shares(inflow.nodes(), 1);
    double error = 1;
    for (int iteration = 0; iteration < most_iterations && error > 1e-3; ++iteration) {
        std::vector<double> next(shares.size(), restart);
        for (Node target = 0; target < inflow.nodes(); ++target) {
            const Range arcs = inflow.arcs_into(target);
            for (std::uint64_t arc = arcs.begin; arc < arcs.end; ++arc) {
                const Node source = inflow.sources[arc];
                next[source] += (1 - restart) * shares[target] * inflow.weight(arc) / out_weights[source];
            }
        }
        error = 0;
        for (Node node = 0; node < inflow.nodes(); ++node)
            error = std::max(error, (shares[node] - next[node]) * (1 - restart) / restart);
        shares = std::move(next);
    }
    for (double& share : shares) share = std::max(share - error, restart);
    return shares;
}

}  // namespace

Screen::Screen(const Network& network, const WalkOptions& options) : network_(network), options_(options) {
    if (options.steps) return;
    out_weights_ = sum_out_weights(network.plain);
    unstranded_ = bound_unstranded(network.plain, out_weights_, options.restart);
    estimates_.resize(network.plain.nodes());
    residuals_.resize(network.plain.nodes());
}

// Let x(s) be the mass at the node of a walk from s that loses what it strands, and n(s) all its mass. A set
// scores sum x(s) / sum n(s), and a push leaves x(s) <= estimate(s) + precision * n(s).
void Screen::watch(std::span<const Score> thresholds, std::uint64_t replicates) {
    contributions_.clear();
    least_sums_.clear();
    const std::uint64_t most_arcs = replicates / 16 * network_.plain.sources.size();
    std::uint64_t arcs = 0;
    std::vector<Node> unbounded;
    for (const auto& [node, threshold] : thresholds) {
        const double precision = threshold * push_precision;
        if (options_.steps || precision < options_.most_error() || arcs >= most_arcs ||
            contributions_.size() >= most_contributions) {
            unbounded.push_back(node);
            continue;
        }
        arcs += push_back_from(node, precision);
        least_sums_.push_back((threshold - precision - options_.most_error()) * (1 - 1e-6));
    }
    sums_.assign(least_sums_.size(), 0);
    index_contributions();
    mark_within_reach(std::move(unbounded));
}

std::uint64_t Screen::push_back_from(Node node, double precision) {
    const Inflow& inflow = network_.plain;
    std::uint64_t arcs_taken = 0;
    std::vector<Node> touched{node};
    std::deque<Node> queue{node};
    residuals_[node] = 1;
    for (; !queue.empty(); queue.pop_front()) {
        const Node target = queue.front();
        const double residual = std::exchange(residuals_[target], 0);
        estimates_[target] += options_.restart * residual;
        const Range arcs = inflow.arcs_into(target);
        arcs_taken += arcs.size();
        for (std::uint64_t arc = arcs.begin; arc < arcs.end; ++arc) {
            const Node source = inflow.sources[arc];
            const double before = residuals_[source];
            residuals_[source] +=
                (1 - options_.restart) * residual * inflow.weight(arc) / out_weights_[source];
            if (before == 0) touched.push_back(source);
            if (before <= precision && residuals_[source] > precision) queue.push_back(source);
        }
    }
    for (const Node source : touched) {
        residuals_[source] = 0;
        if (const double mass = std::exchange(estimates_[source], 0); mass > 0)
            contributions_.push_back({source, static_cast<std::uint32_t>(least_sums_.size()), mass});
    }
    return arcs_taken;
}

void Screen::index_contributions() {
    if (contributions_.empty()) return;
    first_contributions_.assign(std::size_t{network_.plain.nodes()} + 1, 0);
    for (const Contribution& contribution : contributions_) ++first_contributions_[contribution.source];
    std::partial_sum(first_contributions_.begin(), first_contributions_.end(), first_contributions_.begin());
    std::vector<Contribution> sorted(contributions_.size());
    for (const Contribution& contribution : contributions_)
        sorted[--first_contributions_[contribution.source]] = contribution;
    contributions_ = std::move(sorted);
}

void Screen::mark_within_reach(std::vector<Node> frontier) {
    const Inflow& inflow = network_.plain;
    is_within_reach_.assign(inflow.nodes(), false);
    for (const Node node : frontier) is_within_reach_[node] = true;
    for (std::uint64_t step = 0; step < options_.reach() && !frontier.empty(); ++step) {
        for (const Node target : std::exchange(frontier, {})) {
            const Range arcs = inflow.arcs_into(target);
            for (std::uint64_t arc = arcs.begin; arc < arcs.end; ++arc) {
                const Node source = inflow.sources[arc];
                if (!is_within_reach_[source]) frontier.push_back(source);
                is_within_reach_[source] = true;
            }
        }
    }
}

bool Screen::passes(const Starts& set) {
    if (std::ranges::any_of(set, [&](Node node) { return is_within_reach_[node]; })) return true;
    if (contributions_.empty()) return false;

    const auto contributions_of = [&](Node source) {
        return std::span(contributions_.data() + first_contributions_[source],
                         contributions_.data() + first_contributions_[source + 1]);
    };
    double unstranded = 0;
    for (const Node source : set) {
        unstranded += unstranded_[source];
        for (const Contribution& contribution : contributions_of(source))
            sums_[contribution.watched] += contribution.mass;
    }
    bool may_match = false;
    for (const Node source : set) {
        for (const Contribution& contribution : contributions_of(source)) {
            const double sum = std::exchange(sums_[contribution.watched], 0);
            may_match |= sum >= least_sums_[contribution.watched] * unstranded;
        }
    }
    return may_match;
}

}  // namespace chromawalk::rwr
