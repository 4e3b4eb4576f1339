#include "chromawalk/mpi/index/build/graph/graph_stage.hpp"

#include <algorithm>
#include <set>

#include "chromawalk/io/index/index_input.hpp"
#include "chromawalk/mpi/index/build/graph/complete_graph.hpp"
#include "chromawalk/mpi/index/build/graph/fragments.hpp"
#include "chromawalk/mpi/index/build/graph/path_writer.hpp"
#include "chromawalk/mpi/index/build/graph/spectra.hpp"

namespace chromawalk::mpi {
namespace {

void warn_of_empty_labels(io::Log& log, const std::vector<std::string>& names,
                          std::span<const kmer::Tally> tallies, unsigned k) {
    const auto is_empty = [](const kmer::Tally& tally) { return tally.kmers == 0; };
    const auto first = std::ranges::find_if(tallies, is_empty);
    if (first == tallies.end()) return;
    log.warn("{} without any {}-mer will match nothing; the first is '{}'",
             io::show_count(std::ranges::count_if(tallies, is_empty), "label"), k,
             names[first - tallies.begin()]);
}

void warn_of_unused_map(io::Log& log, const io::Inputs& inputs, const std::vector<std::string>& names) {
    std::set<std::string_view> mapped;
    for (const auto& entry : inputs.label_map) mapped.insert(entry.second);
    const std::size_t count = mapped.size();
    for (const std::string& name : names) mapped.erase(name);
    if (mapped.empty()) return;
    if (mapped.size() == count) {
        log.warn(
            "the label map names no file or record of the inputs (its first column must hold those names)");
    } else {
        log.warn("the label map has {} that no file or record of the inputs got, such as '{}'",
                 io::show_count(mapped.size(), "label"), *mapped.begin());
    }
}

void write_names(Job& job, const io::Inputs& inputs, const std::vector<std::string>& labels,
                 SharedFile& file) {
    Pieces names(job);
    Pieces paths(job);
    if (job.cluster.is_root()) {
        names.add_strings(0, labels);
        for (const io::Input& input : inputs.files) paths.add_strings(0, std::array{input.path, input.label});
    }
    file.add<char>(io::datasets::label_names, names);
    file.add<char>(io::datasets::inputs, paths);
}

/// Collective. A label that comes from indexes alone keeps the least count that it had there.
std::vector<std::uint16_t> settle_min_counts(Job& job, const io::Inputs& inputs, const Batches& batches,
                                             const GraphOptions& options, SharedFile& file) {
    std::vector<std::uint16_t> counts(batches.labels.count(), options.min_count);
    if (options.min_count != io::IndexOptions::automatic) return counts;
    job.stage("spectra", [&] {
        counts = find_min_counts(job, batches, options);
        return true;
    });
    for (std::size_t input = 0; input < batches.labels.of_index.size(); ++input) {
        const std::vector<std::uint16_t> stored = io::IndexFile(inputs.files[input].path).load_min_counts();
        for (std::size_t old = 0; old < stored.size(); ++old) {
            const annotation::Label label = batches.labels.of_index[input][old];
            if (label != io::IndexInput::dropped && counts[label] == 0) counts[label] = stored[old];
        }
    }
    std::ranges::replace(counts, 0, 1);
    Pieces stored(job);
    if (job.cluster.is_root()) stored.add(0, std::vector<std::uint32_t>(counts.begin(), counts.end()));
    file.add<std::uint32_t>(io::datasets::min_counts, stored);
    return counts;
}

}  // namespace

GraphLimits within_memory(const Job& job, GraphLimits limits) {
    const std::uint64_t of_worker = job.memory.working() / job.workers.count();
    limits.text_bytes = std::min(limits.text_bytes, job.memory.working() / 2);
    limits.list_intervals =
        std::min(limits.list_intervals, std::max<std::uint64_t>(of_worker / 128, 1U << 14));
    limits.group_bytes = std::min(limits.group_bytes, of_worker / 2);
    return limits;
}

void build_graph(Job& job, WorkDir& work, const io::Inputs& inputs, const Batches& batches,
                 GraphOptions options, SharedFile& file) {
    const std::vector<std::string>& names = batches.labels.names;
    if (names.empty()) throw Error("there is nothing to index: no label is left, or no input has a record");
    warn_of_unused_map(job.log, inputs, names);
    write_names(job, inputs, names, file);
    options.min_counts = settle_min_counts(job, inputs, batches, options, file);

    const BlockFiles fragments = find_fragments(job, work, inputs, batches, options);

    io::IndexContent content{
        .spec = options.spec, .complete = options.complete, .labels = batches.labels.count()};
    std::vector<kmer::Tally> tallies;
    job.stage("paths", [&] {
        tallies = options.complete
                      ? write_complete_graph(job, fragments, options.with_last_edges, content, file)
                      : write_paths(job, *order_by_node(job, fragments, options.spec),
                                    options.with_last_edges, content, file);
        return true;
    });
    warn_of_empty_labels(job.log, names, tallies, options.spec.k);
    for (const kmer::Tally& tally : tallies) content.relations += tally.kmers;
    content.digest = kmer::digest(options.spec.k, names, tallies);
    file.set(content.attributes());
}

}  // namespace chromawalk::mpi
