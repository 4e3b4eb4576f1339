#pragma once

#include <optional>
#include <string>

#include "../graph/walk_options.hpp"
#include "chromawalk/core/learn/predict/edge_features.hpp"
#include "chromawalk/mpi/learn/prediction.hpp"

namespace chromawalk::apps {

/// The options that decide how an embedding is trained.
class EmbeddingOptions {
public:
    void add_to(Command& command);

    [[nodiscard]] mpi::EmbeddingRecipe recipe(const CommonOptions& common) const;

private:
    mpi::EmbeddingRecipe recipe_;
    std::string model_ = "skipgram";
    WalkOptions walks_;
};

/// The options of both `predict` commands.
class PredictionOptions {
public:
    /// Those about the network go straight to `network`.
    void add_to(Command& command, learn::NetworkPlan& network);

    /// `asked` is whether an option has asked for predictions. Those take the output unless --predictions
    /// gives them another, and then there are no holdouts by default.
    [[nodiscard]] mpi::PredictionRequest request(const CommonOptions& common, bool asked) const;

private:
    mpi::PredictionRequest request_;
    std::optional<unsigned> holdouts_;
    EmbeddingOptions embedding_;
};

/// Adds --edge-features, whose `list` parse_edge_features reads.
void add_edge_features(Command& command, std::string& list);
[[nodiscard]] learn::EdgeFeatures parse_edge_features(const std::string& list);

}  // namespace chromawalk::apps
