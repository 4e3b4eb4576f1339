#include <algorithm>
#include <array>
#include <utility>
#include <vector>

#include "chromawalk/core/walk/kernels.hpp"

namespace chromawalk::walk {
namespace {

struct Lane {
    Walker walker;
    Range arcs;
    Arc previous_arcs = 0;  // the first of them
    std::uint32_t trials = 0;
    Law::Dart dart;
    Proposal proposal;
    ArcFilter::Probe probe;

    // A binary search for the proposed node, which has come down to `left` targets from `found` on.
    const Node* found = nullptr;
    std::uint32_t left = 0;
};

/// Some lanes. Which ones is as good as random, so they are added without a branch.
class LaneList {
public:
    void add_if(bool condition, Lane* lane) {
        lanes_[size_] = lane;
        size_ += condition;
    }

    [[nodiscard]] bool empty() const { return size_ == 0; }
    [[nodiscard]] std::span<Lane* const> all() const { return {lanes_.data(), size_}; }

    /// Empties the list. While the result is read in order, the list may take one lane for each that is read.
    std::span<Lane* const> take() { return {lanes_.data(), std::exchange(size_, 0)}; }

private:
    std::array<Lane*, lanes + 1> lanes_;
    std::size_t size_ = 0;
};

/// In each round, every lane makes one trial. Lanes do not wait for each other's steps.
template <Kernel kernel>
class Group {
public:
    Group(const Law& law, const ArcFilter& filter, std::span<Node> rows)
        : law_(law), filter_(filter), graph_(law.graph()), rows_(rows), length_(law.plan().length) {}

    void walk(Range walks) {
        std::ranges::fill(rows_, no_node);
        for (std::uint32_t row = 0; row < walks.size(); ++row) {
            lanes_[row].walker = law_.start(walks.begin + row, row);
            rows_[row * length_] = lanes_[row].walker.at;
            arrived_.add_if(length_ > 1, &lanes_[row]);
        }
        while (!arrived_.empty() || !trying_.empty()) {
            look_around();
            aim();
            judge();
            if (kernel.asks || kernel.folds) answer();
            move();
        }
    }

private:
    void look_around() {
        for (Lane* lane : arrived_.take()) {
            lane->previous_arcs = lane->arcs.begin;
            lane->arcs = graph_.arcs_of(lane->walker.at);
            lane->trials = law_.trials(lane->walker, lane->arcs);
            trying_.add_if(!lane->arcs.empty(), lane);
        }
    }

    void aim() {
        for (Lane* lane : trying_.take()) {
            const Walker& walker = lane->walker;
            if (walker.trial < lane->trials) [[likely]] {
                lane->dart = law_.aim(kernel, walker, lane->arcs);
                trying_.add_if(true, lane);
                continue;
            }
            std::span<const Node> before;
            if (kernel.asks && walker.previous != no_node)
                before = graph_.neighbours(walker.previous, buffer_);
            lane->proposal.node = law_.settle(walker, lane->arcs, before);
            moving_.add_if(true, lane);
        }
    }

    void judge() {
        for (Lane* lane : trying_.take()) {
            lane->proposal = law_.judge(kernel, lane->walker, lane->dart);
            ++lane->walker.trial;
            const Verdict verdict = lane->proposal.verdict;
            trying_.add_if(verdict == Verdict::never, lane);
            moving_.add_if(verdict == Verdict::always, lane);
            asking_.add_if(verdict > Verdict::always, lane);
        }
    }

    [[nodiscard]] static bool asks_way_back(const Lane& lane) {
        return kernel.folds && (!kernel.asks || lane.proposal.verdict == Verdict::if_returns);
    }

    void answer() {
        if (graph_.layout() == graph::Layout::arrays) {
            if (kernel.asks) sift();
            search();
        }
        for (Lane* lane : asking_.take()) {
            const std::optional<Arc> arc = arc_asked_for(*lane);
            const bool taken = asks_way_back(*lane)
                                   ? law_.returns(kernel, lane->walker, lane->arcs, lane->dart, arc)
                                   : arc.has_value() == (lane->proposal.verdict == Verdict::if_adjacent);
            moving_.add_if(taken, lane);
            trying_.add_if(!taken, lane);
        }
    }

    /// Settles the questions about the previous node's arcs that the filter can.
    void sift() {
        for (Lane* lane : asking_.all()) {
            lane->probe =
                filter_.probe({lane->previous_arcs, lane->previous_arcs + lane->walker.previous_degree},
                              lane->proposal.node);
        }
        for (Lane* lane : asking_.take()) {
            const bool is_open = asks_way_back(*lane) | lane->probe.may_exist();
            const bool taken = lane->proposal.verdict == Verdict::unless_adjacent;
            asking_.add_if(is_open, lane);
            moving_.add_if(!is_open & taken, lane);
            trying_.add_if(!is_open & !taken, lane);
        }
    }

    /// All the binary searches, a level at a time.
    void search() {
        const Node* targets = graph_.rows().targets.data();
        LaneList open;
        for (Lane* lane : asking_.all()) {
            const bool back = asks_way_back(*lane);
            lane->found = targets + (back ? lane->arcs.begin : lane->previous_arcs);
            lane->left = back ? static_cast<std::uint32_t>(lane->arcs.size()) : lane->walker.previous_degree;
            __builtin_prefetch(lane->found + lane->left / 2);
            open.add_if(true, lane);
        }
        while (!open.empty()) {
            for (Lane* lane : open.take()) {
                const std::uint32_t half = lane->left / 2;
                lane->found += half * (lane->found[half] <= lane->proposal.node);
                lane->left -= half;
                __builtin_prefetch(lane->found + lane->left / 2);
                open.add_if(lane->left > 1, lane);
            }
        }
    }

    [[nodiscard]] std::optional<Arc> arc_asked_for(const Lane& lane) const {
        if (graph_.layout() != graph::Layout::arrays) {
            return graph_.find_arc(asks_way_back(lane) ? lane.walker.at : lane.walker.previous,
                                   lane.proposal.node);
        }
        if (*lane.found != lane.proposal.node) return std::nullopt;
        return lane.found - graph_.rows().targets.data();
    }

    void move() {
        for (Lane* lane : moving_.take()) {
            Walker& walker = lane->walker;
            rows_[walker.row * length_ + walker.step] = lane->proposal.node;
            walker.move_to(lane->proposal.node, lane->arcs.size());
            law_.sampler().prefetch_arcs(walker.at);
            if (kernel.weighted && kernel.folds) law_.sampler().prefetch_spread(walker.at);
            arrived_.add_if(walker.step < length_, lane);
        }
    }

    const Law& law_;
    const ArcFilter& filter_;
    const graph::Graph& graph_;
    std::span<Node> rows_;
    std::size_t length_;
    std::vector<Node> buffer_;
    std::array<Lane, lanes> lanes_;
    LaneList arrived_;
    LaneList trying_;
    LaneList asking_;
    LaneList moving_;
};

/// Makes one flag after the other a constant.
template <bool... Flags>
GroupKernel specialise(const std::array<bool, 3>& flags) {
    if constexpr (sizeof...(Flags) == 3) {
        return [](const Law& law, const ArcFilter& filter, Range walks, std::span<Node> rows) {
            Group<Kernel{Flags...}>(law, filter, rows).walk(walks);
        };
    } else {
        return flags[sizeof...(Flags)] ? specialise<Flags..., true>(flags)
                                       : specialise<Flags..., false>(flags);
    }
}

}  // namespace

GroupKernel second_order_kernel(Kernel kernel) {
    return specialise({kernel.weighted, kernel.folds, kernel.asks});
}

}  // namespace chromawalk::walk
