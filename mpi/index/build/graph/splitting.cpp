#include "chromawalk/mpi/index/build/graph/splitting.hpp"

#include <algorithm>
#include <deque>
#include <mutex>
#include <vector>

#include "chromawalk/core/intervals/sweep.hpp"
#include "chromawalk/io/index/index_input.hpp"
#include "chromawalk/mpi/index/build/graph/batch_reader.hpp"

namespace chromawalk::mpi {

void split_batches(Job& job, const Batches& batches, const GraphOptions& options, Splitters splitters) {
    std::vector<intervals::Sweep> sweeps(job.workers.count(), intervals::Sweep(options.min_counts));
    BatchShare share(job, batches, options.limits);
    share.for_each([&](const BatchReader& batch, const BatchReader::Task& task, unsigned worker) {
        splitters[worker].assign(batch.text_of(task));
        batch.for_each_tile(task, [&](std::uint64_t first, const intervals::TileIntervals& tile) {
            sweeps[worker].run(tile.intervals, first, splitters[worker]);
        });
    });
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
