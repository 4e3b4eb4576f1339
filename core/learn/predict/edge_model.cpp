#include "chromawalk/core/learn/predict/edge_model.hpp"

#include <algorithm>
#include <optional>
#include <utility>

namespace chromawalk::learn {
namespace {

/// The first embedding has seen every training edge, and gives those away; in a sparse graph it is also most
/// of what there is to know. So it starts small, and a Gaussian prior draws it to a fraction of its first
/// value.
constexpr double first_size = 0.1;
constexpr double prior_size = 0.03;
constexpr float prior_precision = 6;

}  // namespace

std::vector<ClassSet> types_of_pairs(const Graph& graph) {
    std::vector<ClassSet> pairs;
    graph.for_each_edge(graph.owned(), [&](Edge, graph::Arc arc) {
        const std::span<const graph::Type> types = graph.typed_edges(arc).types;
        pairs.emplace_back(types.begin(), types.end());
    });
    return pairs;
}

Classes kind_of_types(const Graph& graph) {
    return graph.typed_edge_count() > graph.edges() ? Classes::any_of : Classes::one_of;
}

class EdgeModel::Training {
public:
    Training(EdgeModel& model, const Graph& graph, const PairSpace& space, Matrix embedding,
             Question question, Negatives negatives)
        : model_(model),
          edges_(graph.edge_list()),
          types_(question == Question::type ? types_of_pairs(graph) : std::vector<ClassSet>()),
          embedding_(scaled_to(std::move(embedding), first_size)),
          prior_means_(scaled_to(embedding_.values, prior_size)),
          gradients_(graph.nodes(), embedding_.values.columns()),
          examples_(graph.nodes()) {
        if (question == Question::existence) non_edges_.emplace(graph, space, edges_.ends, negatives);
    }

    /// Returns the trained embedding.
    Matrix run(const NetworkPlan& plan, std::uint64_t seed, const Workers& workers) {
        const Batches batches(plan, 2 * edges_.size(), seed);
        passes_.resize(batches.slices());
        slices_.resize(batches.slices());
        for (std::uint64_t index = 0; index < batches.steps(); ++index) {
            workers.for_each(batches.slices(), [&](std::size_t slice, unsigned) {
                backpropagate(slice, batches.random(index, slice));
            });
            const Trained::Step step = batches.step(index);
            workers.for_each(workers.count() + 1, [&](std::size_t task, unsigned) {
                if (task == workers.count()) return model_.network_.apply_gradients(passes_, step);
                update_nodes(Range{0, gradients_.rows()}.part(task, workers.count()), step);
            });
        }
        return std::move(embedding_.values);
    }

private:
    struct Slice {
        std::vector<Edge> pairs;
        Matrix node_errors;
    };

    void backpropagate(std::size_t index, Random random) {
        Network::Pass& pass = passes_[index];
        auto& [pairs, node_errors] = slices_[index];
        pairs.resize(slice_size);
        pass.truth.reset(slice_size, model_.classes());
        for (std::size_t row = 0; row < slice_size; ++row) {
            if (!non_edges_) {
                const std::uint64_t edge = random.below(edges_.size());
                pairs[row] = edges_.ends[edge];
                for (const graph::Type type : types_[edge]) pass.truth[row][type] = 1;
            } else if (row % 2 == 0) {
                pairs[row] = non_edges_->positives()[random.below(non_edges_->positives().size())];
                pass.truth[row][0] = 1;
            } else {
                pairs[row] = non_edges_->draw(pairs[row - 1], random);
            }
        }
        model_.orient(pairs);
        describe_pairs(model_.features_, embedding_.values, pairs, pass.input);
        model_.network_.backpropagate(pass, random, true);
        backpropagate_to_nodes(model_.features_, embedding_.values, pairs, pass.input_error, node_errors);
    }

    void update_nodes(Range nodes, Trained::Step step) {
        const float share = 1 / static_cast<float>(slices_.size() * slice_size);
        const float mean_degree =
            2 * static_cast<float>(edges_.size()) / static_cast<float>(gradients_.rows());
        std::vector<Node> seen;
        for (const auto& [pairs, node_errors] : slices_) {
            for (std::size_t row = 0; row < node_errors.rows(); ++row) {
                const Node node = row % 2 == 0 ? pairs[row / 2].source : pairs[row / 2].target;
                if (!nodes.contains(node)) continue;
                if (examples_[node]++ == 0) seen.push_back(node);
                add_scaled(gradients_.blocks(node), share, node_errors.blocks(row), gradients_.width());
            }
        }
        for (const Node node : seen) {
            // A node's prior counts once in an epoch, and is spread over the examples that it is part of.
            const float prior = prior_precision * share *
                                static_cast<float>(std::exchange(examples_[node], 0)) /
                                (static_cast<float>(model_.degrees_[node]) + mean_degree);
            add_scaled(gradients_.blocks(node), prior, embedding_.values.blocks(node), gradients_.width());
            add_scaled(gradients_.blocks(node), -prior, prior_means_.blocks(node), gradients_.width());
            embedding_.update(node, gradients_.blocks(node), step, {});
            std::fill_n(gradients_.blocks(node), gradients_.width(), Floats{});
        }
    }

    EdgeModel& model_;
    graph::EdgeList edges_;
    std::vector<ClassSet> types_;              // by edge; none for existence
    std::optional<NonEdgeSampler> non_edges_;  // none for types
    Trained embedding_;
    Matrix prior_means_;
    Matrix gradients_;                     // zero between steps
    std::vector<std::uint32_t> examples_;  // likewise
    std::vector<Network::Pass> passes_;
    std::vector<Slice> slices_;
};

EdgeModel::EdgeModel(const Graph& graph, const PairSpace& space, Matrix embedding, Question question,
                     const EdgePlan& plan, std::uint64_t seed, const Workers& workers)
    : features_(plan.features),
      directed_(graph.directed()),
      degrees_(degrees_of(graph)),
      network_(feature_columns(features_, embedding),
               question == Question::type ? graph.labels()->edge_types.size() : 1,
               question == Question::type ? kind_of_types(graph) : Classes::any_of, plan.network, seed) {
    embedding_ = Training(*this, graph, space, std::move(embedding), question, plan.negatives)
                     .run(plan.network, seed, workers);
}

void EdgeModel::orient(std::span<Edge> pairs) const {
    if (directed_) return;
    for (auto& [source, target] : pairs) {
        if (std::pair(degrees_[source], source) < std::pair(degrees_[target], target))
            std::swap(source, target);
    }
}

const Matrix& EdgeModel::logits(std::span<Edge> pairs, Network::Pass& pass) const {
    orient(pairs);
    describe_pairs(features_, embedding_, pairs, pass.input);
    return network_.logits(pass);
}

std::vector<double> EdgeModel::chances(std::span<const Edge> pairs, const Workers& workers) const {
    const auto describe = [&](Range part, Matrix& input) {
        std::vector<Edge> slice(&pairs[part.begin], &pairs[part.begin] + part.size());
        orient(slice);
        describe_pairs(features_, embedding_, slice, input);
    };
    return network_.predict(pairs.size(), describe, workers);
}

}  // namespace chromawalk::learn
