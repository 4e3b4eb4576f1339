#include "chromawalk/io/learn/embedding_cache.hpp"

#include <bit>
#include <filesystem>
#include <utility>

#include "chromawalk/io/learn/stored_embedding.hpp"
#include "chromawalk/io/system/pending_file.hpp"

namespace chromawalk::io {
namespace {

std::uint64_t hash_of(const graph::Graph& graph) {
    std::uint64_t hash = mix(hash_text(graph.names().packed()), graph.directed() ? 1 : 0);
    graph.for_each_edge(graph.owned(), [&](graph::Edge edge, graph::Arc arc) {
        hash = mix(std::uint64_t{edge.source} << 32 | edge.target, hash);
        hash = mix(std::bit_cast<std::uint64_t>(graph.weight(arc)), hash);
    });
    return hash;
}

}  // namespace

std::string spell_options(const learn::EmbeddingPlan& plan) {
    return fmt::format(
        "--model {} --dimensions {} --window {} --negatives {} --epochs {} --learning-rate {} "
        "--patience {} --min-gain {} {}",
        learn::model_names[static_cast<std::size_t>(plan.model)], plan.dimensions, plan.window,
        plan.negatives, plan.epochs, plan.first_rate(), plan.patience, plan.min_gain,
        walk::spell_options(plan.walks));
}

CacheEntry::CacheEntry(const std::string& folder, const graph::Graph& graph, const learn::EmbeddingPlan& plan)
    : names_(graph.names()), plan_(plan) {
    std::error_code error;
    std::filesystem::create_directories(folder, error);
    if (error) throw write_error(folder, error.value());
    const std::string recipe =
        fmt::format("{} {} {}", program_version(), spell_options(plan), plan.walks.seed);
    path_ =
        std::filesystem::path(folder) / fmt::format("{:016x}-{:016x}.h5", hash_of(graph), hash_text(recipe));
}

std::optional<learn::Matrix> CacheEntry::find(Log& log) const {
    if (std::error_code ignored; !std::filesystem::exists(path_, ignored)) return std::nullopt;
    try {
        NodeVectors stored = read_stored_embedding(path_);
        if (stored.names.packed() == names_.packed() && stored.values.columns() == plan_.dimensions)
            return std::move(stored.values);
        log.warn("{}: this is the embedding of another graph; training anew", path_);
    } catch (const Error& error) {
        log.warn("{}; training anew", error.what());
    }
    return std::nullopt;
}

void CacheEntry::store(const learn::Matrix& embedding) const {
    PendingFile file(path_);
    write_stored_embedding(file.temporary_path(), path_,
                           {{"options", "embed " + spell_options(plan_)}, {"seed", plan_.walks.seed}}, names_,
                           embedding);
    file.commit();
}

}  // namespace chromawalk::io
