#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "chromawalk/core/learn/predict/edge_features.hpp"
#include "chromawalk/core/learn/predict/network.hpp"
#include "chromawalk/core/learn/predict/pair_sampler.hpp"
#include "chromawalk/core/learn/predict/targets.hpp"

namespace chromawalk::learn {

struct EdgePlan {
    EdgeFeatures features{EdgeFeature::concatenate, EdgeFeature::hadamard};
    Negatives negatives = Negatives::uniform;
    NetworkPlan network;
};

/// What is asked about a pair of nodes: whether it is an edge, or which types it has if it is one.
enum class Question : std::uint8_t { existence, type };

/// In the order of the graph's edge_list(). Only in a multigraph can a pair have several.
[[nodiscard]] std::vector<ClassSet> types_of_pairs(const Graph& graph);
[[nodiscard]] Classes kind_of_types(const Graph& graph);

/// A network on the features of node pairs, whose first layer is the embedding itself and is trained with it.
/// It knows no graph but the one that it is trained on, and is the same for any number of threads.
class EdgeModel {
public:
    /// Trains on batches that are half edges and half fresh non-edges of `space`, or for types on edges
    /// alone.
    EdgeModel(const Graph& graph, const PairSpace& space, Matrix embedding, Question question,
              const EdgePlan& plan, std::uint64_t seed, const Workers& workers);

    /// One for existence, else the graph's number of edge types.
    [[nodiscard]] std::size_t classes() const { return network_.classes(); }

    /// The chance of each class for each pair. Without direction, the order of a pair's nodes does not count.
    [[nodiscard]] std::vector<double> chances(std::span<const Edge> pairs, const Workers& workers) const;

    /// A row for each pair, which lives in `pass`. For one thread; the order of the `pairs`' nodes may
    /// change.
    [[nodiscard]] const Matrix& logits(std::span<Edge> pairs, Network::Pass& pass) const;

    /// Of the pair's degrees in the graph that the model was trained on.
    [[nodiscard]] double degree_product(Edge pair) const {
        return static_cast<double>(degrees_[pair.source]) * degrees_[pair.target];
    }

private:
    class Training;

    /// Without direction, the node of the higher degree comes first.
    void orient(std::span<Edge> pairs) const;

    EdgeFeatures features_;
    bool directed_;
    std::vector<std::uint32_t> degrees_;
    Matrix embedding_;
    Network network_;
};

}  // namespace chromawalk::learn
