// Prints a TSV line for each representation of an overlap graph: its bytes, and nanoseconds per operation.
#include <algorithm>
#include <cstdio>
#include <map>
#include <random>

#include "chromawalk/mpi/overlap/load.hpp"

namespace {

using namespace chromawalk;
using namespace chromawalk::overlap;

constexpr int repeats = 9;

struct Workload {
    ReadId reads = 0;
    std::vector<Overlap> overlaps;  // in random order
    std::vector<Vertex> vertices;   // likewise
};

Workload workload_of(const OverlapGraph& graph) {
    Workload work;
    work.reads = graph.reads();
    for (Vertex from = 0; from < graph.vertices(); ++from) {
        work.vertices.push_back(from);
        for (const Arc arc : graph.sorted_successors(from)) {
            if (is_canonical(from, arc.vertex)) work.overlaps.push_back({from, arc.vertex});
        }
    }
    std::mt19937 random(1);
    std::ranges::shuffle(work.overlaps, random);
    std::ranges::shuffle(work.vertices, random);
    return work;
}

void measure(std::string_view name, const Workload& work) {
    std::map<std::string_view, double> best;
    const auto time = [&](std::string_view operation, std::size_t count, auto run) {
        const io::Stopwatch clock;
        for (std::size_t i = 0; i < count; ++i) run(i);
        const double each = 1e9 * clock.seconds() / static_cast<double>(count);
        double& least = best.try_emplace(operation, each).first->second;
        least = std::min(least, each);
    };
    const auto& [reads, overlaps, vertices] = work;
    std::uint64_t bytes = 0;
    std::vector<Arc> arcs;
    for (int repeat = 0; repeat < repeats; ++repeat) {
        OverlapGraph graph(representation_named(name));
        time("add read", reads, [&](std::size_t) { graph.add_read({}); });
        time("add overlap", overlaps.size(), [&](std::size_t i) { graph.add_overlap(work.overlaps[i]); });
        graph.shrink();
        bytes = graph.adjacency_bytes();
        time("successors", vertices.size(), [&](std::size_t i) { graph.successors(work.vertices[i], arcs); });
        time("predecessors", vertices.size(),
             [&](std::size_t i) { graph.predecessors(work.vertices[i], arcs); });
        time("find", overlaps.size(), [&](std::size_t i) {
            if (!graph.find(work.overlaps[i].from, work.overlaps[i].to))
                throw Error("{} lost an overlap", name);
        });
        time("remove overlap", divide_up(overlaps.size(), 4),
             [&](std::size_t i) { graph.remove_overlap(work.overlaps[i].from, work.overlaps[i].to); });
        time("remove read", divide_up(reads, 4),
             [&](std::size_t i) { graph.remove_read(work.vertices[i] % graph.reads()); });
    }

    if (name == representation_names.front()) {
        fmt::print("representation\treads\toverlaps\tbytes");
        for (const auto& entry : best) fmt::print("\t{}", entry.first);
    }
    fmt::print("{}{}\t{}\t{}\t{}", name == representation_names.front() ? "\n" : "", name, reads,
               overlaps.size(), bytes);
    for (const auto& entry : best) fmt::print("\t{:.0f}", entry.second);
    fmt::print("\n");
}

}  // namespace

int main(int argc, char** argv) try {
    if (argc != 2) throw Error(Status::bad_usage, "usage: overlap_operations OVERLAPS");
    mpi::Cluster cluster;
    mpi::Job job(cluster, {});
    mpi::OverlapSource source;
    source.path = argv[1];
    const Workload work = workload_of(mpi::load_overlaps(job, source).graph);
    if (work.overlaps.empty()) throw Error("{} holds no overlaps", source.path);
    for (const std::string_view name : representation_names) measure(name, work);
    return 0;
} catch (const Error& error) {
    fmt::print(stderr, "{}\n", error.what());
    return static_cast<int>(error.status());
}
