#include "chromawalk/mpi/learn/embed.hpp"

#include <array>
#include <optional>
#include <utility>

#include "chromawalk/core/learn/degrees.hpp"
#include "chromawalk/core/learn/embed/schedule.hpp"
#include "chromawalk/io/learn/embedding_cache.hpp"
#include "chromawalk/mpi/learn/from_root.hpp"
#include "chromawalk/mpi/learn/replicas.hpp"
#include "chromawalk/mpi/runtime/collectives.hpp"

namespace chromawalk::mpi {
namespace {

using learn::Matrix;
using learn::TrainingStats;

std::unique_ptr<learn::Trainer> make_trainer(Job& job, const graph::Graph& graph,
                                             const learn::EmbeddingPlan& plan, learn::Copy copy) {
    // Input and output vectors, and among several ranks what they last agreed on.
    const std::uint64_t bytes = std::uint64_t{graph.nodes()} * (plan.dimensions + 2 * learn::lanes) *
                                sizeof(float) * (copy.count > 1 ? 4 : 2);
    job.memory.require_working(
        bytes / 2,
        fmt::format("{} of {} dimensions", io::show_count(graph.nodes(), "vector"), plan.dimensions));
    if (plan.model != learn::Model::glove) return learn::make_word2vec(graph, plan, copy, job.workers);
    return learn::make_glove(graph, plan, copy, 2 * job.memory.working() - bytes, job.workers);
}

TrainingStats train_epoch(Job& job, learn::Trainer& trainer, const learn::Schedule& schedule,
                          std::optional<Replicas>& replicas) {
    const Range all{0, trainer.batches()};
    const std::uint64_t round_size = replicas ? trainer.batches_per_merge() : all.size();
    const std::string activity = fmt::format("epoch {} of {}", schedule.epoch() + 1, schedule.epochs());
    std::vector<TrainingStats> worker_stats(job.workers.count());
    for (std::uint64_t index = 0; index < divide_up(all.size(), round_size); ++index) {
        const Range round = all.block(index, round_size);
        job.workers.for_each(round.size(), [&](std::size_t task, unsigned worker) {
            const std::uint64_t batch = round.begin + task;
            const double fraction = (static_cast<double>(batch) + 0.5) / static_cast<double>(all.size());
            worker_stats[worker] +=
                trainer.learn(schedule.epoch(), batch, static_cast<float>(schedule.rate(fraction)));
            if (worker == 0)
                job.log.progress(fmt::format("{}, loss {:.4f}", activity, worker_stats[0].mean_loss()), batch,
                                 all.size());
        });
        if (replicas) replicas->merge();
    }
    if (replicas) worker_stats = allgatherv(job.cluster, std::move(worker_stats));
    TrainingStats sum;
    for (const TrainingStats& stats : worker_stats) sum += stats;
    return sum;
}

Matrix train(Job& job, bool together, const graph::Graph& graph, const learn::EmbeddingPlan& plan) {
    learn::require_edges(graph);
    const io::Stopwatch clock;
    const auto trainer = make_trainer(
        job, graph, plan, together ? learn::Copy{job.cluster.rank(), job.cluster.size()} : learn::Copy{});
    std::optional<Replicas> replicas;
    if (together) replicas.emplace(job, trainer->parameters());

    learn::Schedule schedule(plan);
    std::uint64_t tokens = 0;
    while (!schedule.done()) {
        const TrainingStats stats = train_epoch(job, *trainer, schedule, replicas);
        const unsigned planned = schedule.epochs();
        schedule.finish_epoch(stats.mean_loss());
        tokens += stats.tokens;
        job.log.info("epoch {} of {}: loss {:.4f}{}", schedule.epoch(), planned, stats.mean_loss(),
                     schedule.epochs() < planned ? "; it has stalled, so the next epoch is the last" : "");
    }
    job.log.info("trained on {} {} in {:.3f} s", io::show_count(tokens),
                 plan.model == learn::Model::glove ? "pairs" : "tokens", clock.seconds());
    return trainer->take_embedding();
}

}  // namespace

Matrix embed(Job& job, TrainingScope scope, const graph::Graph& graph, const EmbeddingRecipe& recipe) {
    const bool together = scope == TrainingScope::all_ranks && job.cluster.size() > 1;
    std::optional<io::CacheEntry> entry;
    if (!recipe.cache.empty() && (!together || job.cluster.is_root()))
        entry.emplace(recipe.cache, graph, recipe.plan);
    Matrix embedding = entry ? entry->find(job.log).value_or(Matrix()) : Matrix();
    if (together) share_from_root(job.cluster, embedding);
    if (embedding.rows() > 0) {
        if (entry) job.log.info("reused the embedding in {}", entry->path());
        return embedding;
    }
    embedding = train(job, together, graph, recipe.plan);
    if (entry) entry->store(embedding);
    return embedding;
}

}  // namespace chromawalk::mpi
