#include "chromawalk/io/learn/predictions.hpp"

#include <algorithm>
#include <functional>

#include "chromawalk/core/learn/predict/candidates.hpp"
#include "chromawalk/core/learn/predict/threshold.hpp"

namespace chromawalk::io {
namespace {

/// The classes that one example is given.
std::vector<std::uint32_t> likeliest_first(std::span<const double> chances, double threshold) {
    const std::vector<bool> predicted = learn::decide(chances, threshold);
    std::vector<std::uint32_t> chosen;
    for (std::uint32_t label = 0; label < chances.size(); ++label) {
        if (predicted[label]) chosen.push_back(label);
    }
    std::ranges::stable_sort(chosen, std::greater<>(), [&](std::uint32_t label) { return chances[label]; });
    return chosen;
}

}  // namespace

void write_pair_scores(TableOutput& table, const graph::Graph& graph, const graph::PairSpace& space,
                       std::span<const NamedPair> pairs, const learn::EdgeModel& existence,
                       const learn::TypeModel* types, const Workers& workers) {
    std::vector<graph::Edge> ends;
    for (const NamedPair& pair : pairs) ends.push_back(pair.known() ? pair.ends : graph::Edge{0, 0});
    const std::vector<double> scores = learn::score_pairs(existence, space, ends, workers);
    const std::vector<double> type_chances =
        types ? types->network.chances(ends, workers) : std::vector<double>();

    table << "source"
          << "target"
          << "score"
          << "degree_product"
          << "is_edge";
    if (types)
        table << "type"
              << "type_score";
    table.end_row();
    for (std::size_t i = 0; i < pairs.size(); ++i) {
        table << pairs[i].source << pairs[i].target;
        if (!pairs[i].known()) {
            for (unsigned cell = 0; cell < (types ? 5 : 3); ++cell) table << "NA";
        } else {
            table << scores[i] << existence.degree_product(ends[i])
                  << unsigned{graph.has_arc(ends[i].source, ends[i].target)};
        }
        if (types && pairs[i].known()) {
            const std::size_t classes = types->network.classes();
            const auto own = std::span(type_chances).subspan(i * classes, classes);
            std::string names;
            for (const graph::Type type : likeliest_first(own, types->threshold))
                names = graph::join_types(names, graph.labels()->edge_types[type]);
            table << names << std::ranges::max(own);
        }
        table.end_row();
    }
}

void write_label_predictions(TableOutput& table, const graph::Names& names,
                             std::span<const graph::Node> nodes, const learn::NodeLabels& labels,
                             const learn::NodeModel& model) {
    table.row("node", "label", "score");
    for (std::size_t i = 0; i < nodes.size(); ++i) {
        const std::vector<double> own = model.chances(nodes.subspan(i, 1));
        for (const std::uint32_t label : likeliest_first(own, model.threshold()))
            table.row(names[nodes[i]], labels.classes[label], own[label]);
    }
}

}  // namespace chromawalk::io
