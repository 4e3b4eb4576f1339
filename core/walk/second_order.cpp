#include <algorithm>
#include <array>
#include <utility>
#include <vector>

#include "chromawalk/core/cache_line.hpp"
#include "chromawalk/core/walk/kernels.hpp"

namespace chromawalk::walk {
namespace {

struct Lane {
    Walker walker;
    Range arcs;
    Arc previous_arcs = 0;  // the first of them
    std::uint32_t trials = 0;
    Law::Trial trial;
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
            load_arcs();
            draw_trial();
            evaluate();
            if (kernel.tests_adjacency || kernel.folds_return) answer();
            move();
        }
    }

private:
    void load_arcs() {
        for (Lane* lane : arrived_.take()) {
            lane->previous_arcs = lane->arcs.begin;
            lane->arcs = graph_.arcs_of(lane->walker.at);
            lane->trials = law_.trials(lane->walker, lane->arcs);
            trying_.add_if(!lane->arcs.empty(), lane);
        }
    }

    void draw_trial() {
        for (Lane* lane : trying_.take()) {
            const Walker& walker = lane->walker;
            if (walker.trial < lane->trials) [[likely]] {
                lane->trial = law_.draw_trial(kernel, walker, lane->arcs);
                trying_.add_if(true, lane);
                continue;
            }
            std::span<const Node> before;
            if (kernel.tests_adjacency && walker.previous != no_node)
                before = graph_.neighbours(walker.previous, buffer_);
            lane->proposal.node = law_.sample_directly(walker, lane->arcs, before);
            moving_.add_if(true, lane);
        }
    }

    void evaluate() {
        for (Lane* lane : trying_.take()) {
            lane->proposal = law_.evaluate(kernel, lane->walker, lane->trial);
            ++lane->walker.trial;
            const Acceptance acceptance = lane->proposal.acceptance;
            trying_.add_if(acceptance == Acceptance::never, lane);
            moving_.add_if(acceptance == Acceptance::always, lane);
            querying_.add_if(acceptance > Acceptance::always, lane);
        }
    }

    [[nodiscard]] static bool queries_return(const Lane& lane) {
        return kernel.folds_return &&
               (!kernel.tests_adjacency || lane.proposal.acceptance == Acceptance::if_returns);
    }

    void answer() {
        if (graph_.layout() == graph::Layout::arrays) {
            if (kernel.tests_adjacency) probe_filter();
            search();
        }
        for (Lane* lane : querying_.take()) {
            const std::optional<Arc> arc = queried_arc(*lane);
            const bool taken =
                queries_return(*lane)
                    ? law_.accepts_return(kernel, lane->walker, lane->arcs, lane->trial, arc)
                    : arc.has_value() == (lane->proposal.acceptance == Acceptance::if_adjacent);
            moving_.add_if(taken, lane);
            trying_.add_if(!taken, lane);
        }
    }

    /// Answers the adjacency queries that the Bloom filter can.
    void probe_filter() {
        for (Lane* lane : querying_.all()) {
            lane->probe =
                filter_.probe({lane->previous_arcs, lane->previous_arcs + lane->walker.previous_degree},
                              lane->proposal.node);
        }
        for (Lane* lane : querying_.take()) {
            const bool is_open = queries_return(*lane) | lane->probe.may_exist();
            const bool taken = lane->proposal.acceptance == Acceptance::unless_adjacent;
            querying_.add_if(is_open, lane);
            moving_.add_if(!is_open & taken, lane);
            trying_.add_if(!is_open & !taken, lane);
        }
    }

    /// All the binary searches, a level at a time.
    void search() {
        const Node* targets = graph_.rows().targets.data();
        LaneList open;
        for (Lane* lane : querying_.all()) {
            const bool back = queries_return(*lane);
            lane->found = targets + (back ? lane->arcs.begin : lane->previous_arcs);
            lane->left = back ? static_cast<std::uint32_t>(lane->arcs.size()) : lane->walker.previous_degree;
            prefetch_line(lane->found + lane->left / 2);
            open.add_if(true, lane);
        }
        while (!open.empty()) {
            for (Lane* lane : open.take()) {
                const std::uint32_t half = lane->left / 2;
                lane->found += half * (lane->found[half] <= lane->proposal.node);
                lane->left -= half;
                prefetch_line(lane->found + lane->left / 2);
                open.add_if(lane->left > 1, lane);
            }
        }
    }

    [[nodiscard]] std::optional<Arc> queried_arc(const Lane& lane) const {
        if (graph_.layout() != graph::Layout::arrays) {
            return graph_.find_arc(queries_return(lane) ? lane.walker.at : lane.walker.previous,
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
            if (kernel.weighted && kernel.folds_return) law_.sampler().prefetch_spread(walker.at);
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
    LaneList querying_;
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
    return specialise({kernel.weighted, kernel.folds_return, kernel.tests_adjacency});
}

}  // namespace chromawalk::walk
