#include "chromawalk/mpi/index/build/layers/coordinate_stage.hpp"

#include <algorithm>
#include <atomic>
#include <cstring>
#include <functional>
#include <numeric>
#include <vector>

#include "chromawalk/core/radix_sort.hpp"
#include "chromawalk/mpi/index/build/graph/record_list.hpp"
#include "chromawalk/mpi/index/build/layers/relation_sharding.hpp"
#include "chromawalk/mpi/index/build/layers/stored_records.hpp"
#include "chromawalk/mpi/index/build/layers/way_writer.hpp"
#include "chromawalk/mpi/shuffle/slices.hpp"
#include "chromawalk/mpi/store/coded_pieces.hpp"

namespace chromawalk::mpi {
namespace {

using coordinates::Step;

constexpr std::uint64_t section_nodes = NodeFinder::section_nodes;

/// Collects records from any thread, and writes them in the order of their starts, and then of the inputs.
class RecordWriter {
public:
    RecordWriter(Job& job, std::uint64_t letters, std::uint64_t bytes)
        : job_(job), records_(job, Sharding(job, letters + 1, bytes)) {}

    /// `place` is the input and, below that, any number that ascends in it.
    void add(std::uint64_t start, InputPlace place, annotation::Label label, std::string_view name,
             unsigned worker) {
        bits::BitString code;
        coordinates::append_record(start, label, name, code);
        std::vector<std::uint32_t> words(1 + code.words().size_bytes() / 4);
        words[0] = static_cast<std::uint32_t>(code.size());
        std::memcpy(&words[1], code.words().data(), code.words().size_bytes());
        records_.push(worker, {start, place.packed(), words});
    }

    /// Collective. Returns their number.
    std::uint64_t write(SharedFile& file) {
        CodedPieces pieces(job_);
        std::atomic<std::uint64_t> count = 0;
        Slices(job_, {&records_}).consume([&](const Slice& slice, unsigned) {
            bits::CodedBlocks coded;
            for (const Parcel& record : records_.read(slice)) {
                for (std::uint32_t at = 0; at < record.words[0]; at += 32)
                    coded.code.append(record.words[1 + at / 32], std::min(record.words[0] - at, 32U));
                coded.end_block();
            }
            count += coded.starts.size() - 1;
            pieces.add(slice.index, coded);
        });
        pieces.write(file, io::datasets::records.codes, io::datasets::records.starts);
        return job_.cluster.sum(count);
    }

private:
    Job& job_;
    ParcelShuffle records_;
};

/// Collective. The position at which each input starts, and the end.
std::vector<std::uint64_t> starts_of_inputs(Job& job, const LayerSources& sources) {
    std::vector<std::uint64_t> starts = letters_of_inputs(job, sources.batches, sources.inputs.files.size());
    const auto& of_index = sources.batches.labels.of_index;
    for (std::size_t input = 0; input < of_index.size(); ++input) {
        const io::IndexFile file(sources.inputs.files[input].path);
        starts[input] = StoredRecords(job, file, of_index[input]).letters();
    }
    starts.push_back(0);
    std::exclusive_scan(starts.begin(), starts.end(), starts.begin(), std::uint64_t{0});
    if (starts.back() >= coordinates::most_letters ||
        sources.built.content().nodes() >= coordinates::tile_nodes << 32) {
        throw Error("--coordinates takes fewer than {} and {} (build several indexes)",
                    io::show_count(coordinates::most_letters, "letter"),
                    io::show_count(coordinates::tile_nodes << 32, "k-mer"));
    }
    return starts;
}

void add_batches(Job& job, const LayerSources& sources, std::span<const std::uint64_t> starts,
                 RecordWriter& records, WayWriter& ways) {
    for_each_listed_record(job, sources.batches, [&](const ListedRecord& record, unsigned worker) {
        records.add(starts[record.input] + record.offset, {record.input, record.line}, record.label,
                    record.name, worker);
    });
    sources.finder.for_each(sources.batches, [&](const BatchReader& batch, const BatchReader::Task& task,
                                                 const kmer::NodeMap& map, unsigned worker) {
        batch.for_each_tile(task, [&](std::uint64_t first, const intervals::TileIntervals& tile) {
            for (std::size_t i = 0; i < tile.intervals.size(); ++i) {
                const std::uint64_t begin = first + tile.intervals[i].start % intervals::tile_size;
                const InputPlace place = InputPlace::unpacked(tile.origins[i] / 2);
                ways.add(
                    Step::of(starts[place.input] + place.offset, {begin, begin + tile.intervals[i].length},
                             tile.origins[i] % 2 == 0 ? kmer::Strand::forward : kmer::Strand::reverse),
                    map, worker);
            }
        });
    });
}

// The steps of an index meet what its nodes have become, section by section.

struct OldStep {
    Step step;

    [[nodiscard]] std::uint64_t key() const { return step.lowest / section_nodes; }
};

struct OldRun {
    kmer::NodeId first;      // in the old index
    kmer::NodeMap::Run run;  // its position counts within its section

    [[nodiscard]] std::uint64_t key() const { return first / section_nodes; }
};

void translate(std::vector<OldRun> runs, std::vector<OldStep> steps, unsigned worker, WayWriter& ways) {
    radix_sort(runs, [](const OldRun& one) { return one.first; });
    radix_sort(steps, std::mem_fn(&OldStep::key));
    auto run = runs.begin();
    for (auto old = steps.begin(); old != steps.end();) {
        const std::uint64_t section = old->key();
        kmer::NodeMap map;
        for (; run != runs.end() && run->key() <= section; ++run) {
            if (run->key() == section) map.add(run->run);
        }
        for (; old != steps.end() && old->key() == section; ++old) {
            const std::uint64_t first = old->step.lowest % section_nodes;
            ways.add(Step::of(old->step.position, {first, first + old->step.kmers}, old->step.strand()), map,
                     worker);
        }
    }
}

void add_index(Job& job, const LayerSources& sources, std::size_t input, std::uint64_t start,
               RecordWriter& records, WayWriter& ways) {
    const io::IndexFile file(sources.inputs.files[input].path);
    const index::Index index = file.open(file.sweep_bytes(job.workers.count()));
    const Sharding sharding =
        sharding_by_relations(job, index, section_nodes, 8 * file.bytes("coordinates/"));
    Shuffle<OldStep> steps(job, sharding);
    StoredRecords(job, file, sources.batches.labels.of_index[input])
        .for_each(
            [&](const coordinates::Record& record, std::string_view name, unsigned worker) {
                records.add(start + record.positions.begin, {input, record.number}, record.label, name,
                            worker);
            },
            [&](const Step& step, unsigned worker) {
                const Step moved = Step::of(start + step.position, step.nodes(), step.strand());
                moved.nodes().for_each_within(
                    section_nodes, [&](Range some) { steps.push(worker, {moved.at_nodes(some)}); });
            });

    Shuffle<OldRun> runs(job, sharding);
    sources.finder.for_each(file, index, [&](Range nodes, const kmer::NodeMap& map, unsigned worker) {
        for (kmer::NodeMap::Run run : map.runs()) {
            const kmer::NodeId first = nodes.begin + run.hit.position;
            run.hit.position %= section_nodes;
            runs.push(worker, {first, run});
        }
    });
    Slices(job, {&steps, &runs}).consume([&](const Slice& slice, unsigned worker) {
        translate(runs.read(slice), steps.read(slice), worker, ways);
    });
}

}  // namespace

void build_coordinates(Job& job, const LayerSources& sources, SharedFile& file) {
    const std::vector<std::uint64_t> starts = starts_of_inputs(job, sources);
    const std::size_t indexes = sources.batches.labels.of_index.size();
    std::uint64_t steps = sources.batches.lists.bytes() / 10;
    for (std::size_t input = 0; input < indexes; ++input) steps += sources.inputs.files[input].bytes / 3;

    RecordWriter records(job, starts.back(), sources.batches.records.bytes() + steps);
    WayWriter ways(job, starts.back(), steps);
    for (std::size_t input = 0; input < indexes; ++input)
        add_index(job, sources, input, starts[input], records, ways);
    add_batches(job, sources, starts, records, ways);

    file.set({{"records", records.write(file)}, {"letters", starts.back()}});
    ways.write(sources.finder.index(), file);
}

}  // namespace chromawalk::mpi
