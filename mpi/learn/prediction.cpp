#include "chromawalk/mpi/learn/prediction.hpp"

#include <utility>

#include "chromawalk/mpi/learn/from_root.hpp"
#include "chromawalk/mpi/runtime/collectives.hpp"

namespace chromawalk::mpi {

std::optional<learn::Matrix> load_ready_embedding(Job& job, const graph::Names& nodes,
                                                  const PredictionRequest& request, std::string_view risk) {
    if (request.embedding.empty()) return std::nullopt;
    learn::Matrix embedding = load_vectors(job, nodes, request.embedding, io::Missing::refuse);
    if (request.holdouts > 0) job.log.warn("{} may have seen {}", request.embedding, risk);
    return embedding;
}

std::vector<std::vector<learn::Comparison>> test_holdouts(
    Job& job, unsigned holdouts, std::size_t tasks,
    const std::function<std::vector<learn::Comparison>(unsigned)>& test) {
    std::vector<std::vector<learn::Comparison>> results(tasks);
    job.stage("holdouts", [&] {
        const Range own = job.cluster.share({0, holdouts});
        for (auto index = static_cast<unsigned>(own.begin); index < own.end; ++index) {
            job.log.info("holdout {} of {}", index + 1, holdouts);
            const std::vector<learn::Comparison> found = test(index);
            for (std::size_t task = 0; task < tasks; ++task) results[task].push_back(found[task]);
        }
        for (auto& list : results) list = allgatherv(job.cluster, std::move(list));
        return true;
    });
    return results;
}

PredictionOutputs::PredictionOutputs(Job& job, const PredictionRequest& request)
    : log_(job.log), json_(request.json) {
    if (!job.cluster.is_root()) return;
    if (request.predictions) predictions.emplace(*request.predictions);
    if (request.holdouts > 0 && request.predictions != request.output) evaluation_.emplace(request.output);
}

void PredictionOutputs::write(const std::vector<io::Evaluation>& evaluations) {
    for (const io::Evaluation& evaluation : evaluations) log_.info("{}", io::summary_of(evaluation));
    if (!evaluation_) return;
    evaluation_->write(json_ ? io::evaluations_as_json(evaluations) : io::evaluations_as_tsv(evaluations));
    evaluation_->commit();
}

}  // namespace chromawalk::mpi
