#include "chromawalk/core/rwr/bundles.hpp"

#include <algorithm>
#include <array>
#include <iterator>
#include <numeric>
#include <span>
#include <utility>

#include "chromawalk/core/hash.hpp"

namespace chromawalk::rwr {
namespace {

/// A smaller bundle costs more to store and load than it saves.
constexpr std::size_t least_shared = 8;

/// The rows of nodes, then of bundles, each with ascending sources. Bundles are paired like any other row.
class Bundler {
public:
    explicit Bundler(const Inflow& plain)
        : nodes_(plain.nodes()), sources_(plain.sources), arcs_(sources_.size()), reach_(nodes_, 1) {
        for (Node node = 0; node < nodes_; ++node) rows_.push_back(plain.arcs_into(node));
    }

    [[nodiscard]] std::uint64_t arcs() const { return arcs_; }

    /// Similar rows tend to agree in their least hashes, so sorting by those makes them neighbours.
    void pair_rows(std::uint64_t salt) {
        std::vector<std::pair<Sketch, Node>> order;
        for (Node row = 0; row < rows_.size(); ++row) {
            if (rows_[row].size() >= least_shared) order.emplace_back(sketch(row, salt), row);
        }
        std::ranges::sort(order);
        for (std::size_t next = 1; next < order.size() && rows_.size() < graph::no_node; ++next) {
            if (share(order[next - 1].second, order[next].second)) ++next;
        }
    }

    [[nodiscard]] Inflow finish() const {
        // A bundle's parts reach fewer nodes than it does, or else it has one part, which is younger.
        std::vector<Node> order(rows_.size());
        std::iota(order.begin(), order.end(), 0);
        std::ranges::sort(std::span(order).subspan(nodes_), {},
                          [&](Node row) { return std::pair(reach_[row], ~row); });

        // Rows of one depth are independent. In order of length, the ends of their loops are predictable.
        std::vector<Node> depth(order.size());
        for (const Node row : std::span(order).subspan(nodes_)) {
            for (const Node source : sources_of(row)) depth[row] = std::max(depth[row], depth[source] + 1);
        }
        std::ranges::stable_sort(std::span(order).subspan(nodes_), {},
                                 [&](Node row) { return std::pair(depth[row], rows_[row].size()); });
        std::vector<Node> number_of(order.size());
        for (Node number = 0; number < order.size(); ++number) number_of[order[number]] = number;

        Inflow inflow;
        inflow.bundles = static_cast<Node>(rows_.size() - nodes_);
        inflow.sources.reserve(arcs_);
        for (const Node row : order) {
            for (const Node source : sources_of(row)) inflow.sources.push_back(number_of[source]);
            inflow.offsets.push_back(inflow.sources.size());
        }
        return inflow;
    }

private:
    using Sketch = std::array<std::uint64_t, 3>;

    [[nodiscard]] std::span<const Node> sources_of(Node row) const {
        return std::span(sources_).subspan(rows_[row].begin, rows_[row].size());
    }

    [[nodiscard]] Sketch sketch(Node row, std::uint64_t salt) const {
        Sketch least{~0ULL, ~0ULL, ~0ULL};
        for (const Node source : sources_of(row)) {
            const std::uint64_t hash = mix(salt + source);
            least = {std::min(least[0], hash), std::clamp(hash, least[0], least[1]),
                     std::clamp(hash, least[1], least[2])};
        }
        return least;
    }

    bool share(Node first, Node second) {
        shared_.clear();
        std::ranges::set_intersection(sources_of(first), sources_of(second), std::back_inserter(shared_));
        const std::uint64_t shorter = std::min(rows_[first].size(), rows_[second].size());
        if (shared_.size() < std::max(least_shared, shorter / 3)) return false;

        for (const Node row : {first, second}) {
            rest_.clear();
            std::ranges::set_difference(sources_of(row), shared_, std::back_inserter(rest_));
            rest_.push_back(static_cast<Node>(rows_.size()));
            std::ranges::copy(rest_, &sources_[rows_[row].begin]);
            rows_[row].end = rows_[row].begin + rest_.size();
        }
        Node reach = 0;
        for (const Node source : shared_) reach += reach_[source];
        reach_.push_back(reach);
        rows_.push_back({sources_.size(), sources_.size() + shared_.size()});
        sources_.insert(sources_.end(), shared_.begin(), shared_.end());
        arcs_ -= shared_.size() - 2;
        return true;
    }

    Node nodes_;
    std::vector<Node> sources_;
    std::uint64_t arcs_;
    std::vector<Range> rows_;
    std::vector<Node> reach_;  // as a source, the number of nodes that a row stands for
    std::vector<Node> shared_;
    std::vector<Node> rest_;
};

}  // namespace

std::optional<Inflow> bundle(const Inflow& plain) {
    if (!plain.weights.empty()) return std::nullopt;
    Bundler bundler(plain);
    for (std::uint64_t round = 0;; ++round) {
        const std::uint64_t before = bundler.arcs();
        bundler.pair_rows(mix(round));
        if (before - bundler.arcs() <= before / 50) break;
    }
    if (bundler.arcs() >= plain.sources.size() / 4 * 3) return std::nullopt;
    return bundler.finish();
}

}  // namespace chromawalk::rwr
