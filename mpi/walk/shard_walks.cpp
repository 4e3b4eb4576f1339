#include "chromawalk/mpi/walk/shard_walks.hpp"

#include <algorithm>
#include <unordered_map>
#include <vector>

#include "chromawalk/mpi/graph/bounds.hpp"
#include "chromawalk/mpi/runtime/collectives.hpp"

namespace chromawalk::mpi {
namespace {

using graph::no_node;
using graph::Node;
using walk::Acceptance;
using walk::Walker;

constexpr std::uint64_t items_per_task = 1024;

/// A walker takes arc.target if the existence of `arc` is as `wanted`.
struct AdjacencyQuery {
    graph::Edge arc;
    std::uint32_t walker;
    bool wanted;
};

/// A node of a walk, on its way to the rank that has the row.
struct Visit {
    std::uint32_t row;
    std::uint32_t step;
    Node node;
};

/// Walkers stay on the rank that owns their node, and take at most one step in a round.
class Rounds {
public:
    Rounds(Job& job, const walk::Law& law, std::span<const Node> bounds, Range walks, std::span<Node> rows)
        : job_(job), law_(law), graph_(law.graph()), bounds_(bounds), walks_(walks), rows_(rows) {}

    void run() {
        start();
        while (job_.cluster.max(walkers_.size()) > 0) {
            next_.assign(walkers_.size(), no_node);
            const std::vector<AdjacencyQuery> queries = make_trials();
            if (law_.kernel().tests_adjacency) ask(queries);
            sample_directly();
            move();
        }
    }

private:
    template <class T>
    [[nodiscard]] PerRank<T> empty_lists() const {
        return PerRank<T>(job_.cluster.size());
    }

    /// Calls `take(index, task)` for the indices below `count`, on all threads.
    template <class Take>
    void for_each(std::size_t count, Take take) const {
        job_.workers.for_each(divide_up(count, items_per_task), [&](std::size_t task, unsigned) {
            const Range block = Range{0, count}.block(task, items_per_task);
            for (std::size_t index = block.begin; index < block.end; ++index) take(index, task);
        });
    }

    void start() {
        std::ranges::fill(rows_, no_node);
        PerRank<Walker> leaving = empty_lists<Walker>();
        const Range own = job_.cluster.share(walks_);
        for (std::uint64_t walk = own.begin; walk < own.end; ++walk) {
            const Walker walker = law_.start(walk, static_cast<std::uint32_t>(walk - walks_.begin));
            rows_[(walk - own.begin) * law_.plan().length] = walker.at;
            if (law_.plan().length > 1) leaving[owner_of(walker.at, bounds_)].push_back(walker);
        }
        migrate(std::move(leaving));
    }

    void migrate(PerRank<Walker> leaving) {
        walkers_.clear();
        for (const std::vector<Walker>& arrived : alltoallv(job_.cluster, std::move(leaving))) {
            for (const Walker& walker : arrived) {
                if (graph_.out_degree(walker.at) > 0) walkers_.push_back(walker);
            }
        }
    }

    /// A walker goes on past a query as if it ended in rejection, and the further the more of its trials were
    /// rejected, which saves rounds. next_ gets the node that it takes if all queries indeed end so.
    std::vector<AdjacencyQuery> make_trials() {
        constexpr std::uint32_t most_queries = 32;
        std::vector<std::vector<AdjacencyQuery>> lists(divide_up(walkers_.size(), items_per_task));
        for_each(walkers_.size(), [&](std::size_t index, std::size_t task) {
            Walker& walker = walkers_[index];
            const Range arcs = graph_.arcs_of(walker.at);
            const std::uint32_t trials = law_.trials(walker, arcs);
            for (std::uint32_t left = std::min(walker.trial + 2, most_queries);
                 left > 0 && walker.trial < trials && next_[index] == no_node; ++walker.trial) {
                const auto [node, acceptance] = law_.propose(walker, arcs);
                if (acceptance == Acceptance::always) {
                    next_[index] = node;
                } else if (acceptance != Acceptance::never) {
                    lists[task].push_back({{walker.previous, node},
                                           static_cast<std::uint32_t>(index),
                                           acceptance == Acceptance::if_adjacent});
                    --left;
                }
            }
        });
        std::vector<AdjacencyQuery> queries;
        for (const std::vector<AdjacencyQuery>& list : lists)
            queries.insert(queries.end(), list.begin(), list.end());
        return queries;
    }

    void ask(const std::vector<AdjacencyQuery>& queries) {
        PerRank<graph::Edge> arcs = empty_lists<graph::Edge>();
        for (const AdjacencyQuery& query : queries)
            arcs[owner_of(query.arc.source, bounds_)].push_back(query.arc);
        arcs = alltoallv(job_.cluster, std::move(arcs));

        PerRank<std::uint8_t> answers = empty_lists<std::uint8_t>();
        for (std::size_t rank = 0; rank < arcs.size(); ++rank) {
            answers[rank].resize(arcs[rank].size());
            for_each(arcs[rank].size(), [&](std::size_t index, std::size_t) {
                answers[rank][index] = graph_.has_arc(arcs[rank][index].source, arcs[rank][index].target);
            });
        }
        answers = alltoallv(job_.cluster, std::move(answers));

        // Backwards, so that a walker's first accepted proposal overwrites its later ones.
        for (std::size_t index = queries.size(); index-- > 0;) {
            const AdjacencyQuery& query = queries[index];
            std::vector<std::uint8_t>& from_owner = answers[owner_of(query.arc.source, bounds_)];
            if ((from_owner.back() != 0) == query.wanted) next_[query.walker] = query.arc.target;
            from_owner.pop_back();
        }
    }

    /// For the walkers that are out of trials. A round fetches a bounded number of neighbours, or those of
    /// one node; a walker whose previous node is not among them waits.
    void sample_directly() {
        constexpr std::uint64_t most_neighbours = 1U << 22;
        std::vector<std::size_t> ready;
        std::unordered_map<Node, Range> places{{no_node, {}}};  // within the reply of the node's owner
        std::vector<std::uint64_t> reply_sizes(job_.cluster.size());
        PerRank<Node> requests = empty_lists<Node>();
        std::uint64_t requested = 0;
        const auto needed = [&](const Walker& walker) {
            return law_.kernel().tests_adjacency ? walker.previous : no_node;
        };
        for (std::size_t index = 0; index < walkers_.size(); ++index) {
            const Walker& walker = walkers_[index];
            if (next_[index] != no_node || walker.trial < law_.trials(walker, graph_.arcs_of(walker.at)))
                continue;
            if (!places.contains(needed(walker))) {
                if (requested > most_neighbours / job_.cluster.size()) continue;
                const unsigned owner = owner_of(walker.previous, bounds_);
                requests[owner].push_back(walker.previous);
                places[walker.previous] = {reply_sizes[owner], reply_sizes[owner] + walker.previous_degree};
                reply_sizes[owner] += walker.previous_degree;
                requested += walker.previous_degree;
            }
            ready.push_back(index);
        }

        const PerRank<Node> replies =
            job_.cluster.max(requested) > 0 ? fetch_neighbours(std::move(requests)) : PerRank<Node>();
        for_each(ready.size(), [&](std::size_t index, std::size_t) {
            const Walker& walker = walkers_[ready[index]];
            std::span<const Node> before;
            if (const Range place = places.at(needed(walker)); !place.empty()) {
                before =
                    std::span(replies[owner_of(walker.previous, bounds_)]).subspan(place.begin, place.size());
            }
            next_[ready[index]] = law_.sample_directly(walker, graph_.arcs_of(walker.at), before);
        });
    }

    PerRank<Node> fetch_neighbours(PerRank<Node> requests) {
        requests = alltoallv(job_.cluster, std::move(requests));
        PerRank<Node> replies = empty_lists<Node>();
        std::vector<Node> buffer;
        for (std::size_t rank = 0; rank < requests.size(); ++rank) {
            for (const Node node : requests[rank]) {
                const std::span<const Node> neighbours = graph_.neighbours(node, buffer);
                replies[rank].insert(replies[rank].end(), neighbours.begin(), neighbours.end());
            }
        }
        return alltoallv(job_.cluster, std::move(replies));
    }

    void move() {
        const Range all_rows{0, walks_.size()};
        const std::uint64_t length = law_.plan().length;
        PerRank<Walker> leaving = empty_lists<Walker>();
        PerRank<Visit> visits = empty_lists<Visit>();
        for (std::size_t index = 0; index < walkers_.size(); ++index) {
            Walker& walker = walkers_[index];
            if (const Node next = next_[index]; next != no_node) {
                visits[all_rows.part_of(walker.row, visits.size())].push_back(
                    {walker.row, walker.step, next});
                walker.move_to(next, graph_.out_degree(walker.at));
            }
            if (walker.step < length) leaving[owner_of(walker.at, bounds_)].push_back(walker);
        }
        migrate(std::move(leaving));

        const std::uint64_t first_row = job_.cluster.share(all_rows).begin;
        for (const std::vector<Visit>& list : alltoallv(job_.cluster, std::move(visits))) {
            for (const Visit& visit : list) rows_[(visit.row - first_row) * length + visit.step] = visit.node;
        }
    }

    Job& job_;
    const walk::Law& law_;
    const graph::Graph& graph_;
    std::span<const Node> bounds_;
    Range walks_;
    std::span<Node> rows_;
    std::vector<Walker> walkers_;
    std::vector<Node> next_;  // by walker; no_node until it is known
};

}  // namespace

void walk_shards(Job& job, const walk::Law& law, std::span<const Node> bounds, Range walks,
                 std::span<Node> rows) {
    Rounds(job, law, bounds, walks, rows).run();
}

}  // namespace chromawalk::mpi
