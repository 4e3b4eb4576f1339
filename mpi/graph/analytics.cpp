#include "chromawalk/mpi/graph/analytics.hpp"

#include <algorithm>
#include <cmath>
#include <memory>

#include "chromawalk/core/graph/derive.hpp"
#include "chromawalk/core/graph/fringe.hpp"
#include "chromawalk/core/graph/path_counter.hpp"
#include "chromawalk/core/graph/reach.hpp"
#include "chromawalk/core/graph/triangles.hpp"
#include "chromawalk/mpi/runtime/collectives.hpp"

namespace chromawalk::mpi {
namespace {

using graph::Graph;
using graph::Length;
using graph::Node;
using graph::ParallelSearch;
using graph::Reach;

/// A scratch object for each worker, made when it is first needed.
template <class T>
class PerWorker {
public:
    explicit PerWorker(const Job& job) : objects_(job.workers.count()) {}

    template <class... Arguments>
    T& get(unsigned worker, const Arguments&... arguments) {
        if (!objects_[worker]) objects_[worker] = std::make_unique<T>(arguments...);
        return *objects_[worker];
    }

private:
    std::vector<std::unique_ptr<T>> objects_;
};

/// Adds to `sums`, which are for this rank's share of the nodes, the `terms` of all ranks in their order.
void add_in_order(Cluster& cluster, const std::vector<std::vector<double>>& terms, Range nodes,
                  std::span<double> sums) {
    PerRank<double> lists(cluster.size());
    for (unsigned rank = 0; rank < cluster.size(); ++rank) {
        const Range part = nodes.part(rank, cluster.size());
        for (const std::vector<double>& term : terms) {
            lists[rank].insert(lists[rank].end(), term.data() + part.begin, term.data() + part.end);
        }
    }
    for (const std::vector<double>& parts : alltoallv(cluster, std::move(lists))) {
        for (auto term = parts.begin(); term != parts.end();) {
            for (double& sum : sums) sum += *term++;
        }
    }
}

/// Rounding depends on the order of a sum. So sources are summed in blocks that the graph alone decides, and
/// the blocks in their order.
std::vector<double> count_paths(Job& job, const Graph& graph, Length length,
                                void (graph::PathCounter::*add)(Node, std::span<double>)) {
    const Range nodes{0, graph.nodes()};
    const std::uint64_t block_size = std::max<std::uint64_t>(32, nodes.size() >> 14);
    const Range blocks{0, divide_up(nodes.size(), block_size)};
    const std::uint64_t round_size = std::uint64_t{8} * job.workers.count() * job.cluster.size();
    PerWorker<graph::PathCounter> counters(job);
    std::vector<double> sums(job.cluster.share(nodes).size());
    for (std::uint64_t round = 0; round < divide_up(blocks.size(), round_size); ++round) {
        const Range own = job.cluster.share(blocks.block(round, round_size));
        std::vector<std::vector<double>> terms(own.size());
        job.workers.for_each(own.size(), [&](std::size_t task, unsigned worker) {
            graph::PathCounter& counter = counters.get(worker, graph, length);
            const Range sources = nodes.block(own.begin + task, block_size);
            terms[task].resize(nodes.size());
            for (auto source = static_cast<Node>(sources.begin); source < sources.end; ++source) {
                (counter.*add)(source, terms[task]);
            }
        });
        add_in_order(job.cluster, terms, nodes, sums);
        job.progress(own.end, blocks.size());
    }
    for (double& sum : sums) {
        if (!std::isfinite(sum))
            throw Error("two nodes have over 1e308 shortest paths, which is too many to count");
        if (!graph.directed()) sum /= 2;
    }
    return allgatherv(job.cluster, std::move(sums));
}

std::vector<double> measure_reach(Job& job, const Graph& graph, Length length,
                                  double (Reach::*score)() const) {
    const Range own = job.cluster.share({0, graph.nodes()});
    const std::uint64_t tasks = divide_up(own.size(), ParallelSearch::width);
    PerWorker<ParallelSearch> searches(job);
    PerWorker<graph::ShortestPaths> dijkstras(job);
    std::vector<double> scores(own.size());
    job.workers.for_each(tasks, [&](std::size_t task, unsigned worker) {
        if (worker == 0) job.progress(task, tasks);
        const Range sources = own.block(task, ParallelSearch::width);
        const std::vector<Reach> reach = length == Length::hops || !graph.weighted()
                                             ? graph::reach_of(searches.get(worker, graph), sources)
                                             : graph::reach_of(dijkstras.get(worker, graph, length), sources);
        std::ranges::transform(reach, scores.begin() + (sources.begin - own.begin), score);
    });
    return allgatherv(job.cluster, std::move(scores));
}

}  // namespace

std::vector<double> betweenness(Job& job, const Graph& graph, Length length) {
    return count_paths(job, graph, length, &graph::PathCounter::add_betweenness);
}

std::vector<double> stress(Job& job, const Graph& graph, Length length) {
    return count_paths(job, graph, length, &graph::PathCounter::add_stress);
}

std::vector<double> closeness(Job& job, const Graph& graph, Length length) {
    return measure_reach(job, graph, length, &Reach::closeness);
}

std::vector<double> harmonic(Job& job, const Graph& graph, Length length) {
    return measure_reach(job, graph, length, &Reach::harmonic);
}

std::vector<std::uint64_t> triangles(Job& job, const Graph& undirected) {
    const graph::DegreeOrder order(undirected);
    const std::uint64_t tasks = std::uint64_t{16} * job.workers.count() * job.cluster.size();
    std::vector<std::uint64_t> sums(undirected.nodes());
    const std::span counts(sums);
    PerWorker<graph::TriangleCounter> counters(job);
    job.for_each_of_share(tasks, [&](std::size_t task, unsigned worker) {
        graph::TriangleCounter& counter = counters.get(worker, order, counts);
        // Dense regions have runs of numbers, so tasks take turns.
        for (std::uint64_t node = task; node < sums.size(); node += tasks)
            counter.count_from(static_cast<Node>(node));
    });
    for (unsigned worker = 0; worker < job.workers.count(); ++worker)
        counters.get(worker, order, counts).flush();
    job.cluster.sum(sums);
    return sums;
}

std::uint64_t diameter(Job& job, const Graph& undirected, const graph::Components& components) {
    const graph::Fringe fringe = graph::find_fringe(undirected, components);
    const std::uint64_t round_size = ParallelSearch::width * job.workers.count() * job.cluster.size();
    PerWorker<ParallelSearch> searches(job);
    std::uint64_t longest = fringe.longest_seen;
    for (std::uint64_t first = 0;
         first < fringe.nodes.size() && 2 * std::uint64_t{fringe.depths[first]} > longest;
         first += round_size) {
        const Range own =
            job.cluster.share({first, std::min<std::uint64_t>(first + round_size, fringe.nodes.size())});
        std::vector<std::uint64_t> farthest(divide_up(own.size(), ParallelSearch::width));
        job.workers.for_each(farthest.size(), [&](std::size_t task, unsigned worker) {
            const Range block = own.block(task, ParallelSearch::width);
            std::uint64_t last = 0;
            searches.get(worker, undirected)
                .search(std::span(fringe.nodes).subspan(block.begin, block.size()),
                        [&](std::uint64_t hops, std::uint64_t) { last = hops; });
            farthest[task] = last;
        });
        farthest.push_back(longest);
        longest = job.cluster.max(std::ranges::max(farthest));
        job.progress(first, fringe.nodes.size());
    }
    return longest;
}

graph::Summary summarise(Job& job, const Graph& graph) {
    graph::Summary summary = graph::begin_summary(graph);
    const graph::Undirected undirected(graph, job.workers);
    const graph::Components components = graph::connected_components(graph);
    graph::add_components(summary, graph, components);
    summary.diameter = diameter(job, *undirected, components);
    graph::add_triangles(summary, *undirected, triangles(job, *undirected));
    return summary;
}

}  // namespace chromawalk::mpi
