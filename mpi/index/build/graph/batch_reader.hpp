#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <vector>

#include "chromawalk/core/intervals/interval_list.hpp"
#include "chromawalk/core/kmer/bases.hpp"
#include "chromawalk/mpi/index/build/graph/batches.hpp"

namespace chromawalk::mpi {

/// Reads one batch, in tasks of bounded size. Thread-safe.
class BatchReader {
public:
    struct Blocks {
        std::vector<BlockFiles::Block> texts;
        std::vector<BlockFiles::Block> lists;
        std::uint64_t weight = 0;
    };

    /// A tile's labels need not be complete within one.
    struct Task {
        std::size_t text;  // the block that has its tiles
        Range tiles;
        Range lists;  // all, unless its one tile is too heavy
        std::uint64_t weight;
    };

    /// `first` is where the tile starts in the task's text. The labels are the final ones.
    using VisitTile = std::function<void(std::uint64_t first, const intervals::TileIntervals& tile)>;

    BatchReader(const Batches& batches, Blocks blocks);

    [[nodiscard]] std::vector<Task> tasks(std::uint64_t most_weight) const;

    /// With a further tile, into which the last k-mers reach.
    [[nodiscard]] kmer::Bases text_of(const Task& task) const;

    void for_each_tile(const Task& task, const VisitTile& visit) const;

private:
    [[nodiscard]] std::vector<std::uint64_t> weigh_tiles() const;
    void cut_by_lists(const Task& whole, std::uint64_t most_weight, std::vector<Task>& tasks) const;

    const Batches& batches_;
    Blocks blocks_;
    const std::vector<annotation::Label>& labels_;
    std::vector<std::uint64_t> first_tiles_{0};  // of each block of text
    std::vector<intervals::ListDirectory> directories_;
};

/// This rank's share of the tasks of all batches: those that start in its part of the prefix sum of their
/// weights. It so reads the directories of few batches.
class BatchShare {
public:
    struct Part {
        std::shared_ptr<const BatchReader> batch;
        std::vector<BatchReader::Task> tasks;
    };

    using Run = std::function<void(const BatchReader& batch, const BatchReader::Task& task, unsigned worker)>;

    BatchShare(Job& job, const Batches& batches, const GraphLimits& limits);

    /// Of the next batch.
    [[nodiscard]] std::optional<Part> next();

    /// Runs all that are left, on all threads.
    void for_each(const Run& run);

private:
    Job& job_;
    const Batches& batches_;
    std::map<std::uint64_t, BatchReader::Blocks> left_;  // by tag
    std::uint64_t weight_before_ = 0;                    // those
    Range own_;
    std::uint64_t most_weight_ = 0;
};

}  // namespace chromawalk::mpi
