#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <optional>
#include <string_view>
#include <vector>

#include "chromawalk/core/learn/matrix.hpp"
#include "chromawalk/core/walk/plan.hpp"

namespace chromawalk::learn {

enum class Model : std::uint8_t { skipgram, cbow, glove };

inline constexpr std::array<std::string_view, 3> model_names{"skipgram", "cbow", "glove"};

struct EmbeddingPlan {
    Model model = Model::skipgram;
    unsigned dimensions = 100;
    unsigned window = 4;      ///< Nodes on either side.
    unsigned negatives = 10;  ///< Not for GloVe.
    unsigned epochs = 10;
    std::optional<double> learning_rate;  ///< At the start.

    /// Training ends early once the loss has not fallen by `min_gain` of itself in `patience` epochs.
    unsigned patience = 2;
    double min_gain = 0.001;

    walk::Plan walks;  ///< Those of one epoch. Its seed is the seed of all.

    [[nodiscard]] double first_rate() const {
        return learning_rate.value_or(model == Model::skipgram ? 0.025 : 0.05);
    }
};

/// The loss and the counts of a part of training.
struct TrainingStats {
    double loss = 0;
    std::uint64_t terms = 0;   ///< Of the loss.
    std::uint64_t tokens = 0;  ///< Nodes of walks; for GloVe, pairs.

    [[nodiscard]] double mean_loss() const { return terms == 0 ? 0 : loss / static_cast<double>(terms); }

    TrainingStats& operator+=(const TrainingStats& other) {
        loss += other.loss;
        terms += other.terms;
        tokens += other.tokens;
        return *this;
    }
};

/// One of the copies of a model that learn from different parts of the data.
struct Copy {
    unsigned index = 0;
    unsigned count = 1;
};

/// Stochastic gradient descent on node vectors. An epoch is a number of batches, the same for all copies.
class Trainer {
public:
    Trainer() = default;
    Trainer(const Trainer&) = delete;
    Trainer& operator=(const Trainer&) = delete;
    virtual ~Trainer() = default;

    [[nodiscard]] virtual std::uint64_t batches() const = 0;

    /// How many batches the copies may take before their parameters should be merged.
    [[nodiscard]] virtual std::uint64_t batches_per_merge() const = 0;

    /// Takes this copy's part of a batch. Threads may do so at once.
    virtual TrainingStats learn(unsigned epoch, std::uint64_t batch, float rate) = 0;

    [[nodiscard]] virtual std::vector<Matrix*> parameters() = 0;

    /// A row for each node. The trainer is used up.
    [[nodiscard]] virtual Matrix take_embedding() = 0;
};

/// Skip-gram or CBOW with negative sampling, on fresh walks in every epoch. `graph` must have an edge, and
/// outlive the trainer.
[[nodiscard]] std::unique_ptr<Trainer> make_word2vec(const graph::Graph& graph, const EmbeddingPlan& plan,
                                                     Copy copy, const Workers& workers);

/// GloVe, on the co-occurrences in the walks of all epochs. Throws if those take more than `most_bytes`.
[[nodiscard]] std::unique_ptr<Trainer> make_glove(const graph::Graph& graph, const EmbeddingPlan& plan,
                                                  Copy copy, std::uint64_t most_bytes,
                                                  const Workers& workers);

/// Small random vectors, the same for all copies. `kind` tells apart those of one model.
[[nodiscard]] Matrix first_vectors(graph::Node nodes, const EmbeddingPlan& plan, unsigned kind);

}  // namespace chromawalk::learn
