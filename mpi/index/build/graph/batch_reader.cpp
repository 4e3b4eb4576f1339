#include "chromawalk/mpi/index/build/graph/batch_reader.hpp"

#include <algorithm>
#include <utility>

namespace chromawalk::mpi {
namespace {

using intervals::tile_size;
using Block = BlockFiles::Block;

constexpr std::uint64_t tile_words = tile_size / 16;

/// Work is weighed in words of interval lists. Splitting a tile's text costs about as much as these.
constexpr std::uint64_t tile_weight = 512;

}  // namespace

BatchReader::BatchReader(const Batches& batches, Blocks blocks)
    : batches_(batches),
      blocks_(std::move(blocks)),
      labels_(batches.labels.of_reader.at(Batches::reader_of(blocks_.lists[0].tag))) {
    for (const Block& text : blocks_.texts)
        first_tiles_.push_back(first_tiles_.back() + text.words.size() / tile_words);
    for (const Block& list : blocks_.lists) {
        const Range entries =
            intervals::ListDirectory::entries_in_list(batches.lists.read(list, {0, 1}).front());
        directories_.emplace_back(batches.lists.read(list, entries), list.words.size());
    }
}

std::vector<std::uint64_t> BatchReader::weigh_tiles() const {
    std::vector<std::uint64_t> weights(first_tiles_.back(), tile_weight);
    for (const intervals::ListDirectory& directory : directories_) {
        const auto blocks = directory.blocks();
        for (std::size_t i = 0; i + 1 < blocks.size(); ++i)
            weights[blocks[i].first_tile] += blocks[i + 1].offset - blocks[i].offset;
    }
    return weights;
}

void BatchReader::cut_by_lists(const Task& whole, std::uint64_t most_weight, std::vector<Task>& tasks) const {
    const std::size_t first = tasks.size();
    std::uint64_t words = 0;
    for (std::size_t list = 0; list < directories_.size(); ++list) {
        if (list == 0 || words >= most_weight) {
            tasks.push_back({whole.text, whole.tiles, {list, list}, 0});
            words = 0;
        }
        ++tasks.back().lists.end;
        words += directories_[list].words_of(whole.tiles).size();
    }
    for (Task& part : std::span(tasks).subspan(first)) part.weight = whole.weight / (tasks.size() - first);
}

std::vector<BatchReader::Task> BatchReader::tasks(std::uint64_t most_weight) const {
    const std::vector<std::uint64_t> weights = weigh_tiles();
    const Range all_lists{0, directories_.size()};
    std::vector<Task> tasks;
    for (std::size_t text = 0; text < blocks_.texts.size(); ++text) {
        for (std::uint64_t tile = first_tiles_[text]; tile < first_tiles_[text + 1]; ++tile) {
            if (weights[tile] > most_weight) {
                cut_by_lists({text, {tile, tile + 1}, {}, weights[tile]}, most_weight, tasks);
            } else if (tile > first_tiles_[text] && tasks.back().lists == all_lists &&
                       tasks.back().weight + weights[tile] <= most_weight) {
                ++tasks.back().tiles.end;
                tasks.back().weight += weights[tile];
            } else {
                tasks.push_back({text, {tile, tile + 1}, all_lists, weights[tile]});
            }
        }
    }
    return tasks;
}

kmer::Bases BatchReader::text_of(const Task& task) const {
    const std::uint64_t tiles = std::min(task.tiles.end + 1, first_tiles_[task.text + 1]) - task.tiles.begin;
    bits::BitString bases(2 * tiles * tile_size);
    batches_.texts.read(blocks_.texts[task.text], (task.tiles.begin - first_tiles_[task.text]) * tile_words,
                        std::as_writable_bytes(bases.words()));
    return kmer::Bases(std::move(bases));
}

void BatchReader::for_each_tile(const Task& task, const VisitTile& visit) const {
    std::vector<intervals::ListReader> readers;
    for (std::size_t list = task.lists.begin; list < task.lists.end; ++list) {
        const Range words = directories_[list].words_of(task.tiles);
        if (!words.empty())
            readers.emplace_back(batches_.lists.read(blocks_.lists[list], words), batches_.has_origins);
    }
    intervals::TileIntervals found;
    for (std::uint64_t tile = task.tiles.begin; tile < task.tiles.end; ++tile) {
        found.intervals.clear();
        found.origins.clear();
        for (intervals::ListReader& reader : readers)
            reader.read_tile(static_cast<std::uint32_t>(tile), found);
        for (intervals::Interval& interval : found.intervals) interval.label = labels_[interval.label];
        visit((tile - task.tiles.begin) * tile_size, found);
    }
}

BatchShare::BatchShare(Job& job, const Batches& batches, const GraphLimits& limits)
    : job_(job), batches_(batches) {
    for (const Block& text : batches.texts.directory()) {
        left_[text.tag].texts.push_back(text);
        left_[text.tag].weight += text.words.size() / tile_words * tile_weight;
    }
    for (const Block& list : batches.lists.directory()) {
        left_[list.tag].lists.push_back(list);
        left_[list.tag].weight += list.words.size();
    }
    std::uint64_t total = 0;
    for (const auto& [tag, blocks] : left_) total += blocks.weight;
    own_ = job.cluster.share({0, total});
    const std::uint64_t for_balance = total / (16 * std::uint64_t{job.cluster.size()} * job.workers.count());
    most_weight_ = std::min(std::max(for_balance, 32 * tile_weight), limits.list_intervals);
}

std::optional<BatchShare::Part> BatchShare::next() {
    while (!left_.empty()) {
        BatchReader::Blocks blocks = std::move(left_.extract(left_.begin()).mapped());
        const Range weights{weight_before_, weight_before_ + blocks.weight};
        weight_before_ = weights.end;
        if (weights.end <= own_.begin || weights.begin >= own_.end) continue;
        Part part{std::make_shared<const BatchReader>(batches_, std::move(blocks)), {}};
        std::uint64_t start = weights.begin;
        for (const BatchReader::Task& task : part.batch->tasks(most_weight_)) {
            if (own_.contains(std::min(start, weights.end - 1))) part.tasks.push_back(task);
            start += task.weight;
        }
        return part;
    }
    return std::nullopt;
}

void BatchShare::for_each(const Run& run) {
    while (const std::optional<Part> next_part = next()) {
        const Part& part = *next_part;
        job_.workers.for_each(part.tasks.size(), [&](std::size_t task, unsigned worker) {
            if (worker == 0) job_.progress(task, part.tasks.size());
            run(*part.batch, part.tasks[task], worker);
        });
    }
}

}  // namespace chromawalk::mpi
