#include "chromawalk/core/learn/embed/trainer.hpp"

#include "chromawalk/core/learn/random.hpp"

namespace chromawalk::learn {

Matrix first_vectors(graph::Node nodes, const EmbeddingPlan& plan, unsigned kind) {
    Matrix vectors(nodes, plan.dimensions);
    Random random(seed_for(Purpose::first_vectors, plan.walks.seed), kind);
    for (graph::Node node = 0; node < nodes; ++node) {
        random.fill(vectors[node], 1 / static_cast<float>(plan.dimensions));
    }
    return vectors;
}

}  // namespace chromawalk::learn
