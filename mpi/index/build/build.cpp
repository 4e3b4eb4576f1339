#include "chromawalk/mpi/index/build/build.hpp"

#include <algorithm>
#include <random>
#include <set>

#include "chromawalk/io/index/index_file.hpp"
#include "chromawalk/io/sequence/sequence_reader.hpp"
#include "chromawalk/io/system/stop_signal.hpp"
#include "chromawalk/io/text/compressor.hpp"
#include "chromawalk/mpi/index/build/graph/record_list.hpp"
#include "chromawalk/mpi/index/build/pipeline.hpp"
#include "chromawalk/mpi/index/build/work_files.hpp"
#include "chromawalk/mpi/index/share_inputs.hpp"
#include "chromawalk/mpi/runtime/report.hpp"
#include "chromawalk/mpi/store/work_dir.hpp"

namespace chromawalk::mpi {
namespace {

io::Attributes describe(const BuildOptions& options) {
    io::Attributes all = options.index.attributes();
    if (options.layers.has_counts) {
        all.insert({{"count_error_ppm", options.layers.count_error},
                    {"header_counts", options.layers.has_header_counts ? 1U : 0U}});
    }
    if (options.layers.has_coordinates) all.insert({"coordinates", 1U});
    all.insert({{"k", options.spec.k},
                {"canonical", options.spec.canonical ? 1U : 0U},
                {"graph", options.complete_graph ? "complete" : "paths"}});
    return all;
}

/// Stands for all that the stages' results depend on. A stream may differ next time, so its work is never
/// reused.
std::string fingerprint(Cluster& cluster, const BuildOptions& options, const io::Inputs& inputs) {
    Fingerprint print;
    print.add(work::layout);
    print.add(describe(options));
    for (const io::Input& input : inputs.files) {
        print.add(input.path, input.label, input.is_mapped, input.version,
                  input.is_stream ? std::random_device()() : 0);
    }
    for (const auto& [name, label] : inputs.label_map) print.add("map", name, label);
    for (const std::string& label : inputs.dropped_labels) print.add("drop", label);
    return cluster.broadcast(print.digest());
}

bool holds_sequences(const std::string& path) {
    try {
        return io::SequenceReader(path).next_record();
    } catch (const Error&) {
        return false;
    }
}

void require_layers(const io::IndexFile& file, const io::IndexLayers& wanted) {
    const auto require = [&](bool is_wanted, bool is_there, std::string_view layer) {
        if (!is_wanted || is_there) return;
        throw Error(
            "{0}: this index has no {1}, but the new one is to have them (build it with --{1}; to leave "
            "out those of other indexes, give --drop-{1})",
            file.store().path(), layer);
    };
    require(wanted.has_counts, file.layers().has_counts, "counts");
    require(wanted.has_coordinates, file.layers().has_coordinates, "coordinates");
}

void require_records(const io::Inputs& inputs) {
    if (inputs.files.size() > InputPlace::most_inputs)
        throw Error("--coordinates takes at most {} (join some)",
                    io::show_count(InputPlace::most_inputs, "file"));
    const auto kmc = std::ranges::find(inputs.files, io::Input::Kind::kmc, &io::Input::kind);
    if (kmc != inputs.files.end())
        throw Error("{}: a KMC database has no records, which --coordinates needs (give the sequences)",
                    kmc->path);
}

/// Finds at the start what would otherwise end the job hours later.
void check_feasible(Job& job, const BuildOptions& options, const io::Inputs& inputs) {
    std::set<std::string_view> labels;
    std::uint64_t most_labels = 0;
    for (const std::string& path : options.inputs.indexes) {
        const io::IndexFile file(path);
        most_labels = std::max<std::uint64_t>(most_labels, file.content().labels);
        require_layers(file, options.layers);
        if (file.layers().has_header_counts && options.layers.has_counts &&
            !options.layers.has_header_counts && inputs.files.size() > options.inputs.indexes.size()) {
            job.log.warn(
                "{} has its counts from headers, but those of the new files are not read (if they are "
                "unitigs, give --header-counts)",
                path);
        }
        verify_checksums(job.cluster, file.store());
    }
    for (const io::Input& input : inputs.files) {
        if (!input.label.empty()) labels.insert(input.label);
    }
    if (options.layers.has_coordinates) require_records(inputs);
    job.memory.require_labels(std::max(labels.size(), most_labels));
    for (const io::Input& input : inputs.files)
        job.memory.require_working(input.reader_bytes, "reading " + input.path);
    if (!job.cluster.is_root()) return;
    const io::PendingFile can_be_written(options.output);
    if (io::without_compression_ending(options.output) != options.output)
        job.log.warn("{}: an index is written as plain HDF5, whatever its name (end it in .h5)",
                     options.output);
    if (holds_sequences(options.output)) {  // as after `build -o *.fa`
        throw Error("{}: the index would overwrite these sequences (choose another -o)", options.output);
    }
}

}  // namespace

void build_index(Job& job, const BuildOptions& options) {
    io::stop_on_signals();
    io::Inputs inputs = share_inputs(job, options.inputs, options.spec);
    inputs.has_header_counts = options.layers.has_header_counts;
    inputs.lists_records = options.layers.has_coordinates;
    check_feasible(job, options, inputs);
    Report report(job, options.report);

    const std::string folder = options.work_dir.empty() ? options.output + ".work" : options.work_dir;
    WorkDir work(
        job, folder, fingerprint(job.cluster, options, inputs),
        {"graph", "dictionary", "successors", "differences", "linkage", "plain", "counts", "coordinates"},
        {work::batch_steps, work::fragment_steps});
    if (job.cluster.is_root()) io::PendingFile::remove_leftovers(options.output);
    job.spill_to(options.scratch_dir.empty() ? folder : options.scratch_dir, options.scratch_dir.empty());

    const io::IndexContent content = run_stages(job, options, inputs, work);
    job.log.info("{}: {}, {}, {}", options.output, io::show_count(content.kmers, "k-mer"),
                 io::show_count(content.labels, "label"), io::show_count(content.relations, "relation"));
    job.cluster.barrier();
    if (!options.keep_work) work.discard();
    report.write(describe(options));
}

}  // namespace chromawalk::mpi
