#include "chromawalk/mpi/index/build/graph/splitting.hpp"

#include <algorithm>
#include <deque>
#include <map>
#include <mutex>
#include <vector>

#include "chromawalk/core/intervals/interval_list.hpp"
#include "chromawalk/core/intervals/sweep.hpp"
#include "chromawalk/io/index/index_input.hpp"

namespace chromawalk::mpi {
namespace {

using intervals::tile_size;
using Block = BlockFiles::Block;

constexpr std::uint64_t tile_words = tile_size / 16;

/// Work is weighed in words of interval lists. Splitting a tile's text costs about as much as these.
constexpr std::uint64_t tile_weight = 512;

/// The blocks of one batch.
struct BatchBlocks {
    std::vector<Block> texts;
    std::vector<Block> lists;
    std::uint64_t weight = 0;
};

/// A batch, cut into tasks for the sweep.
class BatchSweep {
public:
    struct Task {
        std::size_t text;  // the block that has its tiles
        Range tiles;
        Range lists;  // all, unless its one tile is too heavy
        std::uint64_t weight;
    };

    BatchSweep(const Batches& batches, const BatchBlocks& blocks)
        : batches_(batches),
          blocks_(blocks),
          labels_(batches.labels.of_reader.at(Batches::reader_of(blocks.lists[0].tag))) {
        for (const Block& text : blocks.texts)
            first_tiles_.push_back(first_tiles_.back() + text.words.size() / tile_words);
        for (const Block& list : blocks.lists) {
            const Range entries =
                intervals::ListDirectory::entries_in_list(batches.lists.read(list, {0, 1}).front());
            directories_.emplace_back(batches.lists.read(list, entries), list.words.size());
        }
    }

    [[nodiscard]] std::vector<Task> tasks(std::uint64_t most_weight) const {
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

    void run(const Task& task, intervals::Sweep& sweep, compaction::SuperKmerSplitter& out) const {
        std::vector<intervals::ListReader> readers;
        for (std::size_t list = task.lists.begin; list < task.lists.end; ++list) {
            const Range words = directories_[list].words_of(task.tiles);
            if (!words.empty()) readers.emplace_back(batches_.lists.read(blocks_.lists[list], words));
        }
        out.assign(text_of(task));
        std::vector<intervals::Interval> intervals;
        for (std::uint64_t tile = task.tiles.begin; tile < task.tiles.end; ++tile, intervals.clear()) {
            for (intervals::ListReader& reader : readers)
                reader.read_tile(static_cast<std::uint32_t>(tile), intervals);
            for (intervals::Interval& interval : intervals) interval.label = labels_[interval.label];
            sweep.run(intervals, (tile - task.tiles.begin) * tile_size, out);
        }
    }

private:
    [[nodiscard]] std::vector<std::uint64_t> weigh_tiles() const {
        std::vector<std::uint64_t> weights(first_tiles_.back(), tile_weight);
        for (const intervals::ListDirectory& directory : directories_) {
            const auto blocks = directory.blocks();
            for (std::size_t i = 0; i + 1 < blocks.size(); ++i)
                weights[blocks[i].first_tile] += blocks[i + 1].offset - blocks[i].offset;
        }
        return weights;
    }

    /// A tile's labels need not be complete, since groups unite what they get.
    void cut_by_lists(const Task& whole, std::uint64_t most_weight, std::vector<Task>& tasks) const {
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
        for (Task& part : std::span(tasks).subspan(first))
            part.weight = whole.weight / (tasks.size() - first);
    }

    /// With a further tile, into which the last k-mers reach.
    [[nodiscard]] kmer::Bases text_of(const Task& task) const {
        const std::uint64_t tiles =
            std::min(task.tiles.end + 1, first_tiles_[task.text + 1]) - task.tiles.begin;
        bits::BitString bases(2 * tiles * tile_size);
        batches_.texts.read(blocks_.texts[task.text],
                            (task.tiles.begin - first_tiles_[task.text]) * tile_words,
                            std::as_writable_bytes(bases.words()));
        return kmer::Bases(std::move(bases));
    }

    const Batches& batches_;
    const BatchBlocks& blocks_;
    const std::vector<annotation::Label>& labels_;
    std::vector<std::uint64_t> first_tiles_{0};  // of each block of text
    std::vector<intervals::ListDirectory> directories_;
};

std::map<std::uint64_t, BatchBlocks> blocks_by_batch(const Batches& batches) {
    std::map<std::uint64_t, BatchBlocks> by_tag;
    for (const Block& text : batches.texts.directory()) {
        by_tag[text.tag].texts.push_back(text);
        by_tag[text.tag].weight += text.words.size() / tile_words * tile_weight;
    }
    for (const Block& list : batches.lists.directory()) {
        by_tag[list.tag].lists.push_back(list);
        by_tag[list.tag].weight += list.words.size();
    }
    return by_tag;
}

}  // namespace

// A rank takes the tasks that start in its share of the prefix sum of the weights, and so reads the
// directories of few batches.
void split_batches(Job& job, const Batches& batches, const GraphOptions& options, Splitters splitters) {
    const std::map<std::uint64_t, BatchBlocks> by_tag = blocks_by_batch(batches);
    std::uint64_t total = 0;
    for (const auto& [tag, blocks] : by_tag) total += blocks.weight;
    const Range own = job.cluster.share({0, total});
    const std::uint64_t for_balance = total / (16 * std::uint64_t{job.cluster.size()} * job.workers.count());
    const std::uint64_t most_weight =
        std::min(std::max(for_balance, 32 * tile_weight), options.limits.list_intervals);

    std::vector<intervals::Sweep> sweeps(job.workers.count(), {batches.labels.count(), options.min_count});
    Range weights;
    for (const auto& [tag, blocks] : by_tag) {
        weights = {weights.end, weights.end + blocks.weight};
        if (weights.end <= own.begin || weights.begin >= own.end) continue;
        const BatchSweep batch(batches, blocks);
        std::vector<BatchSweep::Task> tasks;
        std::uint64_t start = weights.begin;
        for (const BatchSweep::Task& task : batch.tasks(most_weight)) {
            if (own.contains(std::min(start, weights.end - 1))) tasks.push_back(task);
            start += task.weight;
        }
        job.workers.for_each(tasks.size(), [&](std::size_t task, unsigned worker) {
            if (worker == 0) job.progress(task, tasks.size());
            batch.run(tasks[task], sweeps[worker], splitters[worker]);
        });
    }
}

void split_indexes(Job& job, const io::Inputs& inputs, const Labels& labels, Splitters splitters) {
    struct Reader {
        explicit Reader(const std::string& path) : index(path) {}

        std::mutex mutex;
        io::IndexInput index;
    };
    for (std::size_t number = 0; number < labels.of_index.size(); ++number) {
        const io::Input& input = inputs.files[number];
        std::deque<Reader> readers;
        const std::uint64_t count =
            std::clamp<std::uint64_t>(job.memory.working() / input.reader_bytes, 1, job.workers.count());
        while (readers.size() < count) readers.emplace_back(input.path);
        const std::vector<Range> parts = readers.front().index.cut(8 * count * job.cluster.size());
        job.for_each_of_share(parts.size(), [&](std::size_t part, unsigned worker) {
            Reader& reader = readers[worker % count];
            const std::scoped_lock lock(reader.mutex);
            reader.index.read(parts[part], labels.of_index[number], splitters[worker]);
        });
    }
}

}  // namespace chromawalk::mpi
