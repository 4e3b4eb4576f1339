#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "chromawalk/io/learn/evaluation.hpp"
#include "chromawalk/io/table/table_output.hpp"
#include "chromawalk/mpi/learn/embed.hpp"

// What the prediction of edges and of labels have in common.
namespace chromawalk::mpi {

struct PredictionRequest {
    EmbeddingRecipe recipe;
    std::string embedding;           ///< A file to use in place of the recipe.
    std::optional<unsigned> hidden;  ///< Units, in place of the usual number.
    std::optional<double> dropout;   ///< Likewise.
    unsigned holdouts = 3;
    double test_fraction = 0.2;

    std::string output;  ///< Of the evaluation, unless the predictions go there.
    bool json = false;
    std::optional<std::string> predictions;  ///< Where they go, if they are wanted.

    [[nodiscard]] std::uint64_t seed() const { return recipe.plan.walks.seed; }
};

/// Collective. The embedding that the request names, if any. Where it will be tested on, a warning says that
/// it may have seen `risk`.
[[nodiscard]] std::optional<learn::Matrix> load_ready_embedding(Job& job, const graph::Names& nodes,
                                                                const PredictionRequest& request,
                                                                std::string_view risk);

/// Collective. Each rank runs `test` on its share of the holdouts, and gets the results of all. `test`
/// returns one for each of `tasks`; the result has a list for each.
[[nodiscard]] std::vector<std::vector<learn::Comparison>> test_holdouts(
    Job& job, unsigned holdouts, std::size_t tasks,
    const std::function<std::vector<learn::Comparison>(unsigned index)>& test);

/// The root's two outputs, opened before the work so that a bad path fails at once.
class PredictionOutputs {
public:
    PredictionOutputs(Job& job, const PredictionRequest& request);

    /// Logs and commits them.
    void write(const std::vector<io::Evaluation>& evaluations);

    /// On the root, if predictions are wanted.
    std::optional<io::TableOutput> predictions;

private:
    io::Log& log_;
    bool json_;
    std::optional<io::TextOutput> evaluation_;
};

}  // namespace chromawalk::mpi
