#include <algorithm>
#include <utility>

#include "chromawalk/core/learn/degrees.hpp"
#include "chromawalk/core/learn/embed/trainer.hpp"
#include "chromawalk/core/learn/embed/window_step.hpp"
#include "chromawalk/core/learn/random.hpp"
#include "chromawalk/core/walk/generator.hpp"

namespace chromawalk::learn {
namespace {

/// A batch is a run of walks, cut into a part for each copy.
class Word2Vec final : public Trainer {
public:
    Word2Vec(const Graph& graph, const EmbeddingPlan& plan, Copy copy, const Workers& workers)
        : plan_(plan),
          copy_(copy),
          generator_(graph, plan.walks, workers),
          negatives_(graph),
          inputs_(first_vectors(graph.nodes(), plan, 0)),
          outputs_(graph.nodes(), plan.dimensions) {
        constexpr std::uint64_t most_tokens = 1U << 13;
        const std::uint64_t tokens = std::min(most_tokens, divide_up(tokens_per_merge(), copy.count));
        batch_walks_ = divide_up(tokens, plan.walks.length) * copy.count;
    }

    [[nodiscard]] std::uint64_t batches() const override {
        return divide_up(generator_.walks(), batch_walks_);
    }

    [[nodiscard]] std::uint64_t batches_per_merge() const override {
        return divide_up(tokens_per_merge(), batch_walks_ * plan_.walks.length);
    }

    TrainingStats learn(unsigned epoch, std::uint64_t batch, float rate) override {
        const Range all{epoch * generator_.walks(), (epoch + 1) * generator_.walks()};
        const Range walks = all.block(batch, batch_walks_).part(copy_.index, copy_.count);
        std::vector<Node> rows(walks.size() * plan_.walks.length);
        generator_.generate(walks, rows);

        WindowStep step(inputs_, outputs_, 2 * plan_.window, 1 + plan_.negatives);
        TrainingStats stats;
        for (std::uint64_t index = 0; index < walks.size(); ++index) {
            const auto row = std::span(rows).subspan(index * plan_.walks.length, plan_.walks.length);
            Random random(seed_for(Purpose::windows, plan_.walks.seed), walks.begin + index);
            stats += learn_walk(walk::visited(row), step, random, rate);
        }
        return stats;
    }

    [[nodiscard]] std::vector<Matrix*> parameters() override { return {&inputs_, &outputs_}; }
    [[nodiscard]] Matrix take_embedding() override { return std::move(inputs_); }

private:
    /// What all copies together read between two merges. The more there are, the sooner they drift apart.
    [[nodiscard]] std::uint64_t tokens_per_merge() const {
        return std::max(8U, 32 / copy_.count) * inputs_.rows();
    }

    /// The centre, and the negatives that differ from it. Starts to fetch their vectors.
    void draw_targets(Node centre, Random& random, std::vector<Node>& targets) const {
        targets.assign(1, centre);
        for (unsigned draw = 0; draw < plan_.negatives; ++draw) {
            if (const Node node = negatives_.draw(random.bits()); node != centre) targets.push_back(node);
        }
        for (const Node node : targets) outputs_.prefetch(node);
    }

    TrainingStats learn_walk(std::span<const Node> walk, WindowStep& step, Random& random, float rate) const {
        TrainingStats stats{.tokens = walk.size()};
        if (walk.size() < 2) return stats;
        std::vector<Node> context;
        std::vector<Node> targets;
        std::vector<Node> next_targets;
        draw_targets(walk[0], random, next_targets);
        for (std::size_t centre = 0; centre < walk.size(); ++centre) {
            std::swap(targets, next_targets);
            if (centre + 1 < walk.size()) draw_targets(walk[centre + 1], random, next_targets);
            if (centre + plan_.window + 1 < walk.size()) inputs_.prefetch(walk[centre + plan_.window + 1]);

            // A reach drawn for each window makes near nodes count more than far ones.
            const std::size_t reach = 1 + random.below(plan_.window);
            context.clear();
            for (std::size_t at = centre - std::min(centre, reach); at <= centre + reach && at < walk.size();
                 ++at) {
                if (at != centre) context.push_back(walk[at]);
            }
            const bool is_cbow = plan_.model == Model::cbow;
            stats.loss +=
                is_cbow ? step.cbow(context, targets, rate) : step.skip_gram(context, targets, rate);
            stats.terms += (is_cbow ? 1 : context.size()) * targets.size();
        }
        return stats;
    }

    EmbeddingPlan plan_;
    Copy copy_;
    walk::Generator generator_;
    DegreeSampler negatives_;
    Matrix inputs_;
    Matrix outputs_;
    std::uint64_t batch_walks_;
};

}  // namespace

std::unique_ptr<Trainer> make_word2vec(const Graph& graph, const EmbeddingPlan& plan, Copy copy,
                                       const Workers& workers) {
    return std::make_unique<Word2Vec>(graph, plan, copy, workers);
}

}  // namespace chromawalk::learn
