#include "chromawalk/core/cohort/lineages.hpp"

#include <cassert>
#include <cmath>
#include <cstddef>
#include <limits>
#include <map>
#include <numeric>

namespace chromawalk::cohort {
namespace {

/// One-way analysis of variance with random effects, while clusters are joined. Clusters of one size weigh
/// the same, so a likelihood costs only as much as there are sizes.
class RandomEffects {
public:
    struct Estimate {
        double deviance = std::numeric_limits<double>::infinity();
        double ratio = 0;
        double mean = 0;
    };

    explicit RandomEffects(std::span<const double> trait)
        : means_(trait.begin(), trait.end()), sizes_(trait.size(), 1) {
        for (std::uint32_t cluster = 0; cluster < trait.size(); ++cluster) count(cluster, 1);
    }

    void join(const Join& join) {
        count(join.kept, -1);
        count(join.absorbed, -1);
        const double gap = means_[join.absorbed] - means_[join.kept];
        const double share = sizes_[join.absorbed] / (sizes_[join.kept] + sizes_[join.absorbed]);
        within_ += sizes_[join.kept] * share * gap * gap;
        means_[join.kept] += share * gap;
        sizes_[join.kept] += sizes_[join.absorbed];
        count(join.kept, 1);
    }

    [[nodiscard]] Estimate estimate(double ratio) const {
        Moments weighted;
        double log_determinant = 0;
        for (const auto& [size, moments] : by_size_) {
            const double weight = 1 / (ratio + 1 / size);
            weighted.count += weight * moments.count;
            weighted.sum += weight * moments.sum;
            weighted.squares += weight * moments.squares;
            log_determinant += moments.count * std::log1p(ratio * size);
        }
        const double mean = weighted.sum / weighted.count;
        const double squares = within_ + weighted.squares - mean * weighted.sum;
        const auto dimensions = static_cast<double>(means_.size() - 1);
        return {dimensions * std::log(squares) + log_determinant + std::log(weighted.count), ratio, mean};
    }

private:
    /// Of the clusters' means.
    struct Moments {
        double count = 0;
        double sum = 0;
        double squares = 0;
    };

    void count(std::uint32_t cluster, double times) {
        Moments& moments = by_size_[sizes_[cluster]];
        moments.count += times;
        moments.sum += times * means_[cluster];
        moments.squares += times * means_[cluster] * means_[cluster];
        if (moments.count == 0) by_size_.erase(sizes_[cluster]);
    }

    std::vector<double> means_;  // by cluster
    std::vector<double> sizes_;
    std::map<double, Moments> by_size_;
    double within_ = 0;  // the sum of squares
};

/// The cluster of each sample after the `joins`.
std::vector<std::uint32_t> cut_tree(std::span<const Join> joins, std::size_t samples) {
    std::vector<std::uint32_t> clusters(samples);
    std::iota(clusters.begin(), clusters.end(), 0U);
    for (const Join& join : joins) {
        assert(join.kept < join.absorbed);  // so a cluster has its number before its other samples ask
        clusters[join.absorbed] = join.kept;
    }
    for (std::uint32_t sample = 0, next = 0; sample < samples; ++sample)
        clusters[sample] = clusters[sample] == sample ? next++ : clusters[clusters[sample]];
    return clusters;
}

}  // namespace

Lineages fit_lineages(const Tree& tree, std::span<const double> trait) {
    constexpr int most_exponent = 5;
    constexpr int points_per_decade = 6;
    RandomEffects model(trait);
    RandomEffects::Estimate best;
    std::size_t best_joins = tree.size();
    for (std::size_t joins = 1; joins <= tree.size(); ++joins) {
        model.join(tree[joins - 1]);
        if (2 * joins < trait.size()) continue;
        for (int point = -most_exponent * points_per_decade; point <= most_exponent * points_per_decade;
             ++point) {
            const auto estimate =
                model.estimate(std::pow(10, static_cast<double>(point) / points_per_decade));
            if (estimate.deviance >= best.deviance) continue;
            best = estimate;
            best_joins = joins;
        }
    }
    return {cut_tree(std::span(tree).first(best_joins), trait.size()), best.ratio, best.mean};
}

}  // namespace chromawalk::cohort
