#include "build_options.hpp"

#include "chromawalk/core/counts/tile.hpp"
#include "chromawalk/io/index/index_file.hpp"

namespace chromawalk::apps {

std::shared_ptr<SharedBuildOptions> SharedBuildOptions::add_to(Command& command) {
    auto options = std::make_shared<SharedBuildOptions>();
    const io::IndexOptions defaults;
    const auto help = [](std::string_view text, const auto& fallback) {
        return fmt::format("{} (default for a new index: {})", text, fallback);
    };
    std::vector<std::string> names;
    names.reserve(annotation::Representation::all().size());
    for (const annotation::Representation& representation : annotation::Representation::all())
        names.emplace_back(representation.name);

    command.require_output("INDEX", "The index to write");
    command
        .option("--annotation", options->annotation, help("How the labels are stored", defaults.annotation))
        .one_of(names);
    command
        .option("--successor", options->successor,
                help("RowDiff: how rows choose successors", defaults.successor))
        .one_of({"cheapest", "last"});
    command
        .option("--max-path", options->max_path,
                help("RowDiff: most steps from a row to its anchor", defaults.max_path))
        .called("ROWS");
    command
        .option("--linkage", options->linkage, help("Multi-BRWT: how labels are grouped", defaults.linkage))
        .one_of({"greedy", "split"});
    command
        .option("--max-arity", options->max_arity,
                help("Multi-BRWT: most children of a node", defaults.max_arity))
        .between(2, 1e9);
    command
        .option("--sample-rows", options->sample_rows,
                help("Multi-BRWT: rows sampled for greedy matching", defaults.sample_rows))
        .at_least(1);
    command
        .option("--graph", options->graph,
                help("Store the k-mers as paths, or take all 4^k (k up to 15)", "paths"))
        .one_of({"paths", "complete"});
    command.flag("--compact", options->given.compact, "Leave out of the file what loading can rebuild");
    command
        .option("--count-error", options->count_error,
                "Store counts, each within this relative error, in less space")
        .between(0, 1);
    command.flag("--drop-counts", options->drops_counts, "Leave out the counts of the indexes that are read");
    command.flag("--drop-coordinates", options->drops_coordinates, "Leave out their coordinates");
    command.take_memory_cap();
    command
        .option("--work-dir", options->given.work_dir,
                "Shared folder for finished stages (default: INDEX.work)")
        .called("DIR");
    command
        .option("--scratch-dir", options->given.scratch_dir,
                "Folder for what does not fit in memory (default: the work folder)")
        .called("DIR");
    command.flag("--keep-work", options->given.keep_work, "Keep the work folder after success");
    command.option("--report", options->given.report, "Write each stage's time, memory and traffic as JSON")
        .called("FILE");
    return options;
}

// A layer that any index has is kept, so that none is lost by the order of the inputs.
io::IndexLayers SharedBuildOptions::settle_layers(std::span<const io::IndexLayers> of_indexes) const {
    io::IndexLayers layers = given.layers;
    layers.has_counts |= layers.has_header_counts || count_error.has_value();
    if ((layers.has_counts && drops_counts) || (layers.has_coordinates && drops_coordinates)) {
        throw Error(Status::bad_usage,
                    fmt::format("--drop-{0} contradicts the options that ask for {0}",
                                layers.has_counts && drops_counts ? "counts" : "coordinates"));
    }
    for (const io::IndexLayers& stored : of_indexes) {
        layers.has_counts |= stored.has_counts && !drops_counts;
        layers.has_coordinates |= stored.has_coordinates && !drops_coordinates;
    }
    if (!of_indexes.empty() && !drops_counts) {
        if (reads_sequences()) {
            layers.count_error = of_indexes.front().count_error;
        } else {
            layers.has_header_counts = of_indexes.front().has_header_counts;
        }
    }
    if (count_error)  // rounded down, but for the error of a decimal fraction in binary
        layers.count_error = static_cast<std::uint64_t>(*count_error * counts::Tolerance::one + 1e-6);
    return layers;
}

mpi::BuildOptions SharedBuildOptions::settle(const CommonOptions& common) const {
    mpi::BuildOptions options = given;
    io::IndexOptions& index = options.index;
    std::vector<io::IndexLayers> of_indexes;
    for (const std::string& path : given.inputs.indexes) {
        const io::IndexFile file(path);
        if (of_indexes.empty()) {
            options.spec = file.content().spec;
            options.complete_graph = file.content().complete;
            index = file.options();
            if (reads_sequences()) {
                index.label_by = given.index.label_by;
                index.min_count = 1;
            }
        }
        // Like a layer, the cut-offs of single labels are kept whichever index has them.
        if (file.options().min_count == io::IndexOptions::automatic)
            index.min_count = io::IndexOptions::automatic;
        of_indexes.push_back(file.layers());
    }
    index.min_count = min_count.value_or(index.min_count);
    options.output = common.output;
    options.spec = {k.value_or(options.spec.k), options.spec.canonical && !forward_only};
    options.inputs.label_by_record = index.label_by == "record";
    if (graph) options.complete_graph = graph == "complete";
    index.annotation = annotation.value_or(index.annotation);
    index.successor = successor.value_or(index.successor);
    index.linkage = linkage.value_or(index.linkage);
    index.max_path = max_path.value_or(index.max_path);
    index.max_arity = max_arity.value_or(index.max_arity);
    index.sample_rows = sample_rows.value_or(index.sample_rows);
    index.seed = common.seed;
    options.layers = settle_layers(of_indexes);

    if (options.layers.any() && options.complete_graph)
        throw Error(Status::bad_usage, "counts and coordinates follow paths, which --graph complete lacks");
    if (options.layers.has_coordinates && min_count.value_or(1) != 1)
        throw Error(Status::bad_usage, "coordinates keep whole records, so they need --min-count 1");
    if (options.complete_graph && options.spec.k > kmer::Graph::max_complete_k) {
        throw Error(Status::bad_usage,
                    fmt::format("--graph complete needs a k of at most {}", kmer::Graph::max_complete_k));
    }
    if (options.complete_graph && index.representation().row_diff && index.successor == "last") {
        throw Error(
            Status::bad_usage,
            "--successor last follows paths, which --graph complete lacks (use --successor cheapest)");
    }
    return options;
}

}  // namespace chromawalk::apps
