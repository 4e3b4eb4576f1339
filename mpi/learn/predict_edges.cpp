#include "chromawalk/mpi/learn/predict_edges.hpp"

#include <string>
#include <utility>
#include <vector>

#include "chromawalk/core/graph/derive.hpp"
#include "chromawalk/core/graph/holdout.hpp"
#include "chromawalk/core/learn/predict/candidates.hpp"
#include "chromawalk/core/learn/predict/edge_evaluation.hpp"
#include "chromawalk/core/learn/predict/type_model.hpp"
#include "chromawalk/io/learn/predictions.hpp"
#include "chromawalk/mpi/learn/predict_warnings.hpp"
#include "chromawalk/mpi/runtime/collectives.hpp"

namespace chromawalk::mpi {
namespace {

using graph::Graph;
using graph::PairSpace;
using learn::EdgeModel;
using learn::Matrix;

struct Models {
    EdgeModel existence;
    std::optional<learn::TypeModel> types;
};

PairSpace choose_space(Job& job, const Graph& graph, graph::PairRule rule) {
    graph::PossiblePairs pairs = graph::possible_pairs(graph, rule, job.workers);
    job.log.info("possible edges: {} ({})", pairs.description, io::show_count(pairs.space.size(), "pair"));
    for (const std::string& warning : pairs.warnings) job.log.warn("{}", warning);
    std::uint64_t unmatched = 0;
    for (const PairSpace::Block& block : pairs.space.blocks())
        unmatched += block.edges == block.pairs ? block.edges : 0;
    if (unmatched > 0) {
        job.log.info("neither trained on nor tested, as every pair of the same types or sides is an edge: {}",
                     io::show_count(unmatched, "edge"));
    }
    return std::move(pairs.space);
}

class EdgePrediction {
public:
    EdgePrediction(Job& job, const Graph& graph, const PairSpace& space, const EdgeRequest& request)
        : job_(job),
          graph_(graph),
          space_(space),
          request_(request),
          ready_(load_ready_embedding(job, graph.names(), request.common,
                                      "the test edges, which would inflate every figure (leave out "
                                      "--embedding to train one for each holdout)")) {}

    [[nodiscard]] std::vector<io::Evaluation> evaluate() const {
        auto results = test_holdouts(job_, request_.common.holdouts, 1 + has_types(),
                                     [&](unsigned index) { return test(index); });
        if (request_.plan.negatives == learn::Negatives::uniform) warn_of_even_degrees(results[0], job_.log);
        std::vector<io::Evaluation> evaluations{{"edges", "degree_product", results[0]}};
        if (has_types()) evaluations.push_back({"edge_types", "prior", results[1]});
        return evaluations;
    }

    /// Collective. The network is deterministic, so every rank trains the same one.
    [[nodiscard]] Models train_on_all() const {
        return train(TrainingScope::all_ranks, graph_, request_.common.seed());
    }

    /// Collective. For the root.
    [[nodiscard]] std::vector<io::NamedPair> best_new_pairs(const EdgeModel& model) const {
        std::vector<learn::CandidateSearch> searches(job_.workers.count(),
                                                     {model, graph_, space_, request_.top, request_.hops});
        const std::uint64_t ranks = job_.cluster.size();
        const std::uint64_t sources = divide_up(graph_.nodes(), ranks);
        job_.workers.for_each(sources, [&](std::size_t task, unsigned worker) {
            if (worker == 0) job_.progress(task, sources);
            const std::uint64_t source =
                task * ranks + job_.cluster.rank();  // dealt in turn, as low nodes have more pairs
            if (source < graph_.nodes()) searches[worker].search(static_cast<graph::Node>(source));
        });
        std::vector<learn::Candidate> best;
        for (learn::CandidateSearch& search : searches) {
            for (const learn::Candidate& candidate : search.take_best()) best.push_back(candidate);
        }
        learn::keep_best(best, request_.top);
        best = gatherv(job_.cluster, best);
        learn::keep_best(best, request_.top);
        if (job_.cluster.is_root() && best.empty() && request_.hops) {
            job_.log.warn(
                "no possible edge is new and within {} hops (raise --within or leave it out; across two "
                "sides, the nearest are 3 apart, unless --possible-pairs all)",
                *request_.hops);
        }

        std::vector<io::NamedPair> pairs;
        pairs.reserve(best.size());
        for (const auto& [pair, logit] : best) {
            pairs.push_back(
                {std::string(graph_.names()[pair.source]), std::string(graph_.names()[pair.target]), pair});
        }
        return pairs;
    }

private:
    [[nodiscard]] bool has_types() const {
        return graph_.traits().typed && graph_.labels()->edge_types.size() > 1;
    }

    [[nodiscard]] Models train(TrainingScope scope, const Graph& graph, std::uint64_t seed) const {
        const Matrix embedding = ready_ ? *ready_ : embed(job_, scope, graph, request_.common.recipe);
        job_.log.info("training the network");
        Models models{
            {graph, space_, embedding, learn::Question::existence, request_.plan, seed, job_.workers}, {}};
        if (has_types()) models.types.emplace(graph, space_, embedding, request_.plan, seed, job_.workers);
        return models;
    }

    [[nodiscard]] std::vector<learn::Comparison> test(unsigned index) const {
        using enum graph::HoldoutPlan::Scheme;
        const graph::HoldoutPlan plan{.scheme = request_.connected ? connected : random,
                                      .test_fraction = request_.common.test_fraction,
                                      .negatives = 0,
                                      .seed = request_.common.seed()};
        const graph::Holdout holdout = graph::make_holdout(graph_, space_, plan, index);
        const Graph training = graph::with_only(graph_, holdout.train, job_.workers);
        const Graph tested = graph::with_only(graph_, holdout.test, job_.workers);
        const std::uint64_t seed = mix(index, plan.seed);
        const Models models = train(TrainingScope::this_rank, training, seed);
        std::vector results{learn::test_existence(models.existence, graph_, space_, training, tested,
                                                  request_.plan.negatives, seed, job_.workers)};
        if (models.types) results.push_back(learn::test_types(*models.types, training, tested, job_.workers));
        return results;
    }

    Job& job_;
    const Graph& graph_;
    const PairSpace& space_;
    const EdgeRequest& request_;
    std::optional<Matrix> ready_;
};

}  // namespace

void predict_edges(Job& job, Graph graph, const EdgeRequest& request) {
    PredictionOutputs outputs(job, request.common);
    if (graph.loops() > 0) {
        job.log.info("left out {}", io::show_count(graph.loops(), "loop"));
        graph::Filter filter;
        filter.drop_loops = true;
        graph = graph::filtered(graph, filter, job.workers);
    }
    learn::require_edges(graph);
    const PairSpace space = choose_space(job, graph, request.pair_rule);
    if (request.common.holdouts > 0) warn_of_easy_tests(graph, space, request.plan.negatives, job.log);
    std::vector<io::NamedPair> pairs;
    if (!request.pairs.empty() && job.cluster.is_root())
        pairs = io::read_pairs(request.pairs, graph.names(), job.log);
    warn_of_impossible_pairs(request.pairs, pairs, space, job.log);
    const EdgePrediction prediction(job, graph, space, request);
    if (request.common.holdouts > 0) outputs.write(prediction.evaluate());
    if (!request.common.predictions) return;

    job.stage("predictions", [&] {
        const Models models = prediction.train_on_all();
        if (request.pairs.empty()) pairs = prediction.best_new_pairs(models.existence);
        if (outputs.predictions) {
            io::write_pair_scores(*outputs.predictions, graph, space, pairs, models.existence,
                                  models.types ? &*models.types : nullptr, job.workers);
            outputs.predictions->commit();
        }
        return true;
    });
}

}  // namespace chromawalk::mpi
