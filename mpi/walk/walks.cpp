#include "chromawalk/mpi/walk/walks.hpp"

#include <algorithm>
#include <cerrno>
#include <limits>
#include <optional>
#include <utility>
#include <vector>

#include "chromawalk/core/walk/generator.hpp"
#include "chromawalk/io/system/pending_file.hpp"
#include "chromawalk/io/walk/walk_file.hpp"
#include "chromawalk/io/walk/walk_text.hpp"
#include "chromawalk/mpi/graph/save.hpp"
#include "chromawalk/mpi/store/ordered_text.hpp"
#include "chromawalk/mpi/store/shared_file.hpp"
#include "chromawalk/mpi/walk/fetch_names.hpp"
#include "chromawalk/mpi/walk/shard_walks.hpp"

namespace chromawalk::mpi {
namespace {

using graph::Node;

/// Threads meet after each batch. Shards meet at each step, and need more walkers to make that worthwhile.
std::uint64_t walks_per_rank(const Job& job, bool sharded, std::uint64_t length, std::uint64_t most_nodes) {
    constexpr std::uint64_t nodes_per_thread = 1U << 19;
    constexpr std::uint64_t most_walkers = 1U << 15;
    const std::uint64_t nodes = std::min(
        {sharded ? most_nodes : nodes_per_thread * job.workers.count(), most_nodes, job.memory.cap() / 256});
    return std::clamp<std::uint64_t>(nodes / length, 1, sharded ? most_walkers : most_nodes);
}

std::uint64_t count_steps(std::span<const Node> rows, std::size_t length) {
    std::uint64_t steps = 0;
    for (; !rows.empty(); rows = rows.subspan(length)) steps += walk::visited(rows.first(length)).size() - 1;
    return steps;
}

void write_lines(OrderedText& output, const io::WalkFormatter& formatter, std::span<const Node> rows,
                 std::size_t length) {
    constexpr std::size_t nodes_per_task = 1U << 14;
    const std::size_t task_size = divide_up(nodes_per_task, length) * length;
    output.write(divide_up(rows.size(), task_size), [&](std::size_t task, unsigned, io::TextBuffer& text) {
        const Range part = Range{0, rows.size()}.block(task, task_size);
        text.append(formatter.format(rows.subspan(part.begin, part.size()), length));
    });
}

/// Collective. Holds the names of a bounded number of nodes at a time.
void write_lines_of_shards(Job& job, OrderedText& output, const LoadedGraph& loaded,
                           std::span<const Node> rows, std::size_t length) {
    constexpr std::size_t nodes_per_fetch = 1U << 18;
    const std::size_t fetch_size = divide_up(nodes_per_fetch, length) * length;
    for (std::uint64_t left = job.cluster.max(divide_up(rows.size(), fetch_size)); left > 0; --left) {
        const std::span<const Node> part = rows.first(std::min(rows.size(), fetch_size));
        const NamedRows named = fetch_names(job.cluster, loaded, part);
        write_lines(output, io::WalkFormatter(named.names), named.rows, length);
        rows = rows.subspan(part.size());
    }
}

void write_text(Job& job, const LoadedGraph& loaded, const walk::Plan& plan, const std::string& path) {
    OrderedText output(job, path);
    std::optional<io::WalkFormatter> all_names;
    if (job.cluster.min(loaded.graph.named().size()) == loaded.graph.nodes())
        all_names.emplace(loaded.graph.names().packed());
    const auto write_batch = [&](Range, std::span<const Node> rows) {
        if (all_names) {
            write_lines(output, *all_names, rows, plan.length);
        } else {
            write_lines_of_shards(job, output, loaded, rows, plan.length);
        }
        output.end_round();
    };
    // A rank holds the text of its share until the batch ends, and that is several times its rows.
    constexpr std::uint64_t most_nodes_of_shards = 1U << 21;
    for_each_batch(job, loaded, plan, write_batch, all_names ? most_nodes_of_a_share : most_nodes_of_shards);
    output.commit();
}

void write_matrix(Job& job, const LoadedGraph& loaded, const walk::Plan& plan, const std::string& path,
                  io::Attributes attributes) {
    const std::uint64_t walks = plan.walks(loaded.graph.nodes());
    attributes.insert(
        {{"nodes", std::uint64_t{loaded.graph.nodes()}}, {"dead_end", std::uint64_t{graph::no_node}}});
    if (walks > std::numeric_limits<std::uint64_t>::max() / 32 / plan.length)
        throw io::write_error(path, EFBIG);
    SharedFile file(job, path, io::walks_format);
    file.set(attributes);
    add_node_names(job, file, io::walk_names_dataset, loaded.graph);
    file.add_matrix(io::walks_dataset, walks, plan.length, [&](const SharedFile::WriteRows& write_rows) {
        for_each_batch(job, loaded, plan,
                       [&](Range own, std::span<const Node> rows) { write_rows(own.begin, rows); });
    });
    file.commit();
}

}  // namespace

void for_each_batch(Job& job, const LoadedGraph& loaded, const walk::Plan& plan, const TakeWalks& take,
                    std::uint64_t most_nodes) {
    const io::Stopwatch preparation;
    std::optional<walk::Law> shard;
    std::optional<walk::Generator> whole;
    if (loaded.sharded()) {
        shard.emplace(loaded.graph, plan, job.workers);
    } else {
        whole.emplace(loaded.graph, plan, job.workers);
    }
    double seconds = preparation.seconds();

    const Range all{0, plan.walks(loaded.graph.nodes())};
    const std::uint64_t batch_size =
        walks_per_rank(job, loaded.sharded(), plan.length, most_nodes) * job.cluster.size();
    std::vector<Node> rows;
    std::uint64_t steps = 0;
    for (std::uint64_t index = 0; index < divide_up(all.size(), batch_size); ++index) {
        const io::Stopwatch clock;
        const Range batch = all.block(index, batch_size);
        const Range own = job.cluster.share(batch);
        rows.resize(own.size() * plan.length);
        if (shard) {
            walk_shards(job, *shard, loaded.bounds, batch, rows);
        } else {
            whole->generate(own, rows, job.workers);
        }
        seconds += clock.seconds();
        steps += count_steps(rows, plan.length);
        take(own, rows);
        job.progress(batch.end, all.end);
    }
    steps = job.cluster.sum(steps);
    seconds = 1e-6 * static_cast<double>(job.cluster.max(static_cast<std::uint64_t>(1e6 * seconds)));
    job.log.info("{} walks of {} steps in all on a {} graph; {:.3f} s without their output",
                 io::show_count(all.size()), io::show_count(steps), shard ? "sharded" : "replicated",
                 seconds);
}

void write_walks(Job& job, const LoadedGraph& loaded, const walk::Plan& plan, const std::string& path,
                 io::Attributes origin) {
    job.stage("walk", [&] {
        if (path.ends_with(".h5")) {
            write_matrix(job, loaded, plan, path, std::move(origin));
        } else {
            write_text(job, loaded, plan, path);
        }
        return true;
    });
}

}  // namespace chromawalk::mpi
