#include "chromawalk/mpi/index/build/layers/node_finder.hpp"

#include <algorithm>
#include <utility>

namespace chromawalk::mpi {
namespace {

/// If each k-mer is a hit of its own: its letter, the hit in a vector that grows, and its run.
constexpr std::uint64_t bytes_per_kmer = 1 + 2 * sizeof(kmer::Hit) + sizeof(kmer::NodeMap::Run);

/// Sets its memory aside.
GraphPlan plan_graph(Job& job, const io::IndexFile& built) {
    constexpr std::uint64_t least_free = 16U << 20;
    const std::uint64_t fixed = built.table_bytes() + built.sweep_bytes(job.workers.count()).annotation();
    job.require_memory(fixed + GraphPlan::share(job, built, 0).bytes() + least_free,
                       "counts and coordinates");
    const GraphPlan plan = GraphPlan::within(job, built, (job.memory.usable() - fixed) / 3);
    job.set_aside(fixed + plan.bytes());
    return plan;
}

}  // namespace

NodeFinder::NodeFinder(Job& job, const io::IndexFile& built, const GraphLimits& limits)
    : job_(job),
      limits_(limits),
      plan_(plan_graph(job, built)),
      round_bytes_(job.memory.usable() / 4),
      index_(built.open(plan_.applied_to(built.sweep_bytes(job.workers.count())))),
      lookup_(make_lookup(job, built, index_.graph, plan_, job.memory.working())) {
    // Each round reads again what is taken in turns.
    if (plan_.part != GraphPlan::Part::turns)
        round_bytes_ = std::min(round_bytes_, job.workers.count() * (bytes_per_kmer << 24));
    job.set_aside(round_bytes_);
}

void NodeFinder::run_round(const std::vector<Task>& tasks) {
    std::vector<Text> texts(tasks.size());
    job_.workers.for_each(tasks.size(), [&](std::size_t task, unsigned) { tasks[task].read(texts[task]); });
    std::vector<kmer::Window> windows;
    std::vector<std::size_t> firsts{0};
    for (const Text& text : texts) {
        windows.insert(windows.end(), text.windows.begin(), text.windows.end());
        firsts.push_back(windows.size());
    }

    lookup_->start(windows);
    kmer::WindowHits found;
    for (kmer::WindowHits some; found.size() < windows.size(); found.append(some))
        lookup_->next(round_bytes_ / 8 / Lookup::bytes_per_hit, some);

    job_.workers.for_each(tasks.size(), [&](std::size_t task, unsigned worker) {
        kmer::NodeMap map;
        for (std::size_t window = firsts[task]; window < firsts[task + 1]; ++window)
            map.add(index_.graph.spec, windows[window], found.of({window, window + 1}));
        tasks[task].use(map, worker);
    });
}

void NodeFinder::run(const std::function<std::optional<Task>()>& next) {
    for (std::uint64_t done = 0;; job_.progress(done, 0)) {
        std::vector<Task> tasks;
        for (std::uint64_t bytes = 0; bytes < round_bytes_ / 2; bytes += tasks.back().bytes) {
            std::optional<Task> task = next();
            if (!task) break;
            tasks.push_back(std::move(*task));
        }
        if (job_.cluster.max(tasks.size()) == 0) return;
        run_round(tasks);
        done += tasks.size();
    }
}

void NodeFinder::for_each(const Batches& batches, const VisitBatch& visit) {
    const unsigned k = index_.graph.spec.k;
    BatchShare share(job_, batches, limits_);
    std::optional<BatchShare::Part> part = share.next();
    std::size_t taken = 0;
    run([&]() -> std::optional<Task> {
        for (; part && taken == part->tasks.size(); taken = 0) part = share.next();
        if (!part) return std::nullopt;
        const BatchReader::Task task = part->tasks[taken++];
        const std::uint64_t kmers = task.tiles.size() * intervals::tile_size;
        const auto read = [batch = part->batch, task, kmers, k](Text& text) {
            const kmer::Bases bases = batch->text_of(task);
            text.letters = bases.letters({0, std::min(bases.size(), kmers + k - 1)});
            kmer::add_windows(text.letters, k, text.windows);
        };
        const auto use = [batch = part->batch, task, &visit](const kmer::NodeMap& map, unsigned worker) {
            visit(*batch, task, map, worker);
        };
        return Task{kmers * bytes_per_kmer, read, use};
    });
}

void NodeFinder::for_each(const io::IndexFile& file, const index::Index& index, const VisitIndex& visit) {
    constexpr std::uint64_t task_nodes = 16 * section_nodes;
    const unsigned k = index.graph.spec.k;
    const Range all{0, index.node_count()};
    Range left = job_.cluster.share({0, divide_up(all.size(), task_nodes)});
    const auto read = [&](Range nodes, Text& text) {
        std::vector<Range> pieces;
        kmer::PathCursor paths(index.graph);
        for (kmer::NodeId node = nodes.begin; node < nodes.end; node = pieces.back().end) {
            pieces.push_back(
                paths.rest_of_path(node).overlap(all.block(node / section_nodes, section_nodes)));
            text.letters += paths.spell(pieces.back());
        }
        std::string_view letters = text.letters;
        for (const Range piece : pieces) {
            text.windows.push_back({letters.substr(0, piece.size() + k - 1),
                                    static_cast<std::uint32_t>(piece.begin - nodes.begin)});
            letters.remove_prefix(piece.size() + k - 1);
        }
    };
    file.store().with_context([&] {
        run([&]() -> std::optional<Task> {
            if (left.empty()) return std::nullopt;
            const Range nodes = all.block(left.begin++, task_nodes);
            return Task{
                nodes.size() * (bytes_per_kmer + k), [&read, nodes](Text& text) { read(nodes, text); },
                [&visit, nodes](const kmer::NodeMap& map, unsigned worker) { visit(nodes, map, worker); }};
        });
    });
}

}  // namespace chromawalk::mpi
