#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "chromawalk/core/kmer/node_map.hpp"
#include "chromawalk/mpi/index/build/graph/batch_reader.hpp"
#include "chromawalk/mpi/index/lookup/lookup.hpp"

namespace chromawalk::mpi {

/// Tells which nodes the k-mers of a build's sources have become. The sources are batches and indexes, and so
/// texts with intervals on them: only the texts are looked up, and not all that the samples have.
class NodeFinder {
public:
    /// A run that is found for an index lies within so many of its nodes, counted from 0.
    static constexpr std::uint64_t section_nodes = kmer::Window::most_kmers;

    using VisitBatch = std::function<void(const BatchReader& batch, const BatchReader::Task& task,
                                          const kmer::NodeMap& map, unsigned worker)>;

    /// The positions of `map` count from the first of `nodes`, which starts a section.
    using VisitIndex = std::function<void(Range nodes, const kmer::NodeMap& map, unsigned worker)>;

    /// Collective. Sets memory aside for the graph of `built`, which must have its dictionary.
    NodeFinder(Job& job, const io::IndexFile& built, const GraphLimits& limits);

    /// Collective. Goes through this rank's share of the batches.
    void for_each(const Batches& batches, const VisitBatch& visit);

    /// Collective. Likewise for the nodes of an index.
    void for_each(const io::IndexFile& file, const index::Index& index, const VisitIndex& visit);

    /// The new one.
    [[nodiscard]] const index::Index& index() const { return index_; }

private:
    /// Its windows view its letters.
    struct Text {
        std::string letters;
        std::vector<kmer::Window> windows;
    };

    struct Task {
        std::uint64_t bytes;
        std::function<void(Text& text)> read;
        std::function<void(const kmer::NodeMap& map, unsigned worker)> use;
    };

    void run(const std::function<std::optional<Task>()>& next);
    void run_round(const std::vector<Task>& tasks);

    Job& job_;
    GraphLimits limits_;
    GraphPlan plan_;
    std::uint64_t round_bytes_;
    index::Index index_;
    std::unique_ptr<Lookup> lookup_;
};

}  // namespace chromawalk::mpi
