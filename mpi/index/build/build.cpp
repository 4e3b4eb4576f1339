#include "chromawalk/mpi/index/build/build.hpp"

#include <optional>
#include <random>
#include <set>

#include "chromawalk/core/narrow.hpp"
#include "chromawalk/io/index/index_file.hpp"
#include "chromawalk/io/sequence/sequence_reader.hpp"
#include "chromawalk/io/system/stop_signal.hpp"
#include "chromawalk/io/text/compressor.hpp"
#include "chromawalk/mpi/index/build/dictionary/dictionary_stage.hpp"
#include "chromawalk/mpi/index/build/graph/graph_stage.hpp"
#include "chromawalk/mpi/index/build/row_diff/difference_stage.hpp"
#include "chromawalk/mpi/index/build/row_diff/successor_stage.hpp"
#include "chromawalk/mpi/index/build/tree/linkage_stage.hpp"
#include "chromawalk/mpi/index/build/tree/tree_stage.hpp"
#include "chromawalk/mpi/index/build/work_files.hpp"
#include "chromawalk/mpi/index/share_inputs.hpp"
#include "chromawalk/mpi/runtime/report.hpp"
#include "chromawalk/mpi/store/work_dir.hpp"

namespace chromawalk::mpi {
namespace {

namespace datasets = io::datasets;

io::Attributes describe(const BuildOptions& options) {
    io::Attributes all = options.index.attributes();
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

/// Finds at the start what would otherwise end the job hours later.
void check_feasible(Job& job, const BuildOptions& options, const io::Inputs& inputs) {
    std::set<std::string_view> labels;
    std::uint64_t most_labels = 0;
    for (const std::string& path : options.inputs.indexes) {
        const io::IndexFile file(path);
        most_labels = std::max<std::uint64_t>(most_labels, file.content().labels);
        verify_checksums(job.cluster, file.store());
    }
    for (const io::Input& input : inputs.files) {
        if (!input.label.empty()) labels.insert(input.label);
    }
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

void write_annotation(Job& job, const RowFile& rows, const std::optional<io::StoreReader>& clustered,
                      const io::IndexOptions& options, SharedFile& index) {
    PanelPieces panels(job, rows);
    const annotation::Representation representation = options.representation();
    const auto max_arity = representation.multiary ? narrow<std::uint32_t>(options.max_arity) : 2;
    if (representation.encode != nullptr) {
        panels.encode_each(job, representation.encode);
    } else if (clustered) {
        build_trees(job, rows, {rows.label_count(), clustered->read<std::uint32_t>(work::linkage)}, max_arity,
                    panels);
    } else {
        build_trees(job, rows, annotation::Linkage::split(rows.label_count(), max_arity), max_arity, panels);
    }
    panels.write(index);
}

void run_stages(Job& job, const BuildOptions& options, const io::Inputs& inputs, WorkDir& work) {
    const annotation::Representation representation = options.index.representation();
    const GraphOptions graph_options{
        options.spec, narrow<std::uint16_t>(options.index.min_count), options.complete_graph,
        representation.row_diff && options.index.successor == "last", options.limits};
    const io::StoreReader graph =
        work.stage("graph", [&](SharedFile& file) { build_graph(job, work, inputs, graph_options, file); });
    if (!options.keep_work) work.discard_steps();
    const io::IndexContent content = io::IndexContent::read(graph);
    RowFile rows(job, graph, content.labels);

    std::optional<io::StoreReader> dictionary;
    std::optional<io::StoreReader> successors;
    std::optional<io::StoreReader> linkage;
    if (!options.compact && !content.complete) {
        dictionary = work.stage("dictionary", [&](SharedFile& file) { build_dictionary(job, graph, file); });
    }
    if (representation.row_diff) {
        successors = work.stage(
            "successors", [&](SharedFile& file) { find_successors(job, graph, rows, options.index, file); });
        const auto subtract = [&](SharedFile& file) { find_differences(job, rows, *successors, file); };
        rows = RowFile(job, work.stage("differences", subtract), content.labels);
    }
    if (representation.multiary && options.index.linkage == "greedy") {
        linkage =
            work.stage("linkage", [&](SharedFile& file) { find_linkage(job, rows, options.index, file); });
    }

    job.stage("index", [&] {
        SharedFile index(job, options.output, io::index_format);
        index.set(content.attributes());
        index.set(options.index.attributes());
        write_annotation(job, rows, linkage, options.index, index);
        for (const std::string_view name :
             {datasets::text, datasets::path_starts.marks, datasets::path_starts.lows,
              datasets::row_starts.marks, datasets::row_starts.lows, datasets::label_names,
              datasets::inputs}) {
            if (graph.has(name)) index.copy(graph, name);
        }
        if (dictionary) {
            for (const std::string_view name : {datasets::bucket_bounds, datasets::positions})
                index.copy(*dictionary, name);
        }
        if (successors) {
            index.copy(*successors, work::anchors, datasets::anchors);
            for (const std::string_view name : {datasets::turns, datasets::targets})
                index.copy(*successors, name);
        }
        index.commit(io::Durability::synced, ReadBack::verify);
        return true;
    });
    job.log.info("{}: {}, {}, {}", options.output, io::show_count(content.kmers, "k-mer"),
                 io::show_count(content.labels, "label"), io::show_count(content.relations, "relation"));
}

}  // namespace

void build_index(Job& job, const BuildOptions& options) {
    io::stop_on_signals();
    const io::Inputs inputs = share_inputs(job, options.inputs, options.spec);
    check_feasible(job, options, inputs);
    Report report(job, options.report);

    const std::string folder = options.work_dir.empty() ? options.output + ".work" : options.work_dir;
    WorkDir work(job, folder, fingerprint(job.cluster, options, inputs),
                 {"graph", "dictionary", "successors", "differences", "linkage"},
                 {work::batch_steps, work::fragment_steps});
    if (job.cluster.is_root()) io::PendingFile::remove_leftovers(options.output);
    job.spill_to(options.scratch_dir.empty() ? folder : options.scratch_dir, options.scratch_dir.empty());

    run_stages(job, options, inputs, work);
    job.cluster.barrier();
    if (!options.keep_work) work.discard();
    report.write(describe(options));
}

}  // namespace chromawalk::mpi
