#include "chromawalk/mpi/learn/prediction.hpp"

namespace chromawalk::mpi {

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
