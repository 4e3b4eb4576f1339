#include "chromawalk/mpi/index/build/graph/graph_stage.hpp"

#include <algorithm>
#include <set>

#include "chromawalk/mpi/index/build/graph/complete_graph.hpp"
#include "chromawalk/mpi/index/build/graph/fragments.hpp"
#include "chromawalk/mpi/index/build/graph/path_writer.hpp"

namespace chromawalk::mpi {
namespace {

GraphLimits within_memory(const Job& job, GraphLimits limits) {
    const std::uint64_t of_worker = job.memory.working() / job.workers.count();
    limits.text_bytes = std::min(limits.text_bytes, job.memory.working() / 2);
    limits.list_intervals =
        std::min(limits.list_intervals, std::max<std::uint64_t>(of_worker / 128, 1U << 14));
    limits.group_bytes = std::min(limits.group_bytes, of_worker / 2);
    return limits;
}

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

}  // namespace

void build_graph(Job& job, WorkDir& work, const io::Inputs& inputs, GraphOptions options, SharedFile& file) {
    options.limits = within_memory(job, options.limits);
    const Batches batches = match_inputs(job, work, inputs, options);
    const std::vector<std::string>& names = batches.labels.names;
    if (names.empty()) throw Error("there is nothing to index: no label is left, or no input has a record");
    warn_of_unused_map(job.log, inputs, names);
    write_names(job, inputs, names, file);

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
