#include "chromawalk/mpi/index/build/pipeline.hpp"

#include <functional>
#include <optional>
#include <vector>

#include "chromawalk/core/narrow.hpp"
#include "chromawalk/io/index/index_file.hpp"
#include "chromawalk/mpi/index/build/dictionary/dictionary_stage.hpp"
#include "chromawalk/mpi/index/build/graph/graph_stage.hpp"
#include "chromawalk/mpi/index/build/layers/coordinate_stage.hpp"
#include "chromawalk/mpi/index/build/layers/count_stage.hpp"
#include "chromawalk/mpi/index/build/row_diff/difference_stage.hpp"
#include "chromawalk/mpi/index/build/row_diff/successor_stage.hpp"
#include "chromawalk/mpi/index/build/tree/linkage_stage.hpp"
#include "chromawalk/mpi/index/build/tree/tree_stage.hpp"
#include "chromawalk/mpi/index/build/work_files.hpp"

namespace chromawalk::mpi {
namespace {

namespace datasets = io::datasets;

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

/// The stages of one build.
class Pipeline {
public:
    Pipeline(Job& job, const BuildOptions& options, const io::Inputs& inputs, WorkDir& work)
        : job_(job),
          options_(options),
          inputs_(inputs),
          work_(work),
          representation_(options.index.representation()),
          graph_options_{options.spec,
                         narrow<std::uint16_t>(options.index.min_count),
                         options.complete_graph,
                         representation_.row_diff && options.index.successor == "last",
                         options.layers.has_counts || has_own_min_counts(),
                         within_memory(job, options.limits)} {}

    io::IndexContent run() {
        const io::StoreReader graph = work_.stage("graph", [&](SharedFile& file) {
            build_graph(job_, work_, inputs_, batches(), graph_options_, file);
        });
        discard(work::fragment_steps);
        if (!options_.layers.any()) {
            batches_.reset();
            discard(work::batch_steps);
        }
        const WriteFile write_plain = annotate(graph);
        if (options_.layers.any()) {
            add_layers(io::IndexFile(work_.stage("plain", write_plain, true)));
        } else {
            write_index(write_plain);
        }
        return io::IndexContent::read(graph);
    }

private:
    using WriteFile = std::function<void(SharedFile&)>;

    [[nodiscard]] bool has_own_min_counts() const {
        return options_.index.min_count == io::IndexOptions::automatic;
    }

    /// Collective. A job that resumes may never need them.
    const Batches& batches() {
        if (!batches_) batches_.emplace(match_inputs(job_, work_, inputs_, graph_options_));
        return *batches_;
    }

    void discard(const std::string& stepped) {
        if (!options_.keep_work) work_.discard_steps(stepped);
    }

    /// Runs the stages from the dictionary to the linkage. Returns what writes the index without layers.
    WriteFile annotate(const io::StoreReader& graph) {
        const io::IndexContent content = io::IndexContent::read(graph);
        RowFile rows(job_, graph, content.labels);
        std::optional<io::StoreReader> dictionary;
        std::optional<io::StoreReader> successors;
        std::optional<io::StoreReader> linkage;
        if ((!options_.compact || options_.layers.any()) && !content.complete)
            dictionary =
                work_.stage("dictionary", [&](SharedFile& file) { build_dictionary(job_, graph, file); });
        if (representation_.row_diff) {
            successors = work_.stage("successors", [&](SharedFile& file) {
                find_successors(job_, graph, rows, options_.index, file);
            });
            const auto subtract = [&](SharedFile& file) { find_differences(job_, rows, *successors, file); };
            rows = RowFile(job_, work_.stage("differences", subtract), content.labels);
        }
        if (representation_.multiary && options_.index.linkage == "greedy") {
            linkage = work_.stage("linkage",
                                  [&](SharedFile& file) { find_linkage(job_, rows, options_.index, file); });
        }
        return [=, this](SharedFile& index) {
            index.set(content.attributes());
            index.set(options_.index.attributes());
            write_annotation(job_, rows, linkage, options_.index, index);
            for (const std::string_view name :
                 {datasets::text, datasets::path_starts.marks, datasets::path_starts.lows,
                  datasets::row_starts.marks, datasets::row_starts.lows, datasets::label_names,
                  datasets::inputs, datasets::min_counts}) {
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
        };
    }

    void add_layers(const io::IndexFile& plain) {
        NodeFinder finder(job_, plain, graph_options_.limits);
        const LayerSources sources{inputs_, batches(), plain, finder};
        io::IndexLayers layers = options_.layers;
        std::vector<io::StoreReader> parts{plain.store()};
        if (layers.has_counts) {
            parts.push_back(work_.stage("counts", [&](SharedFile& file) {
                build_counts(job_, sources, {layers.count_error}, file);
            }));
            layers.count_error = parts.back().number("count_error_ppm");
            layers.count_sum = parts.back().number("count_sum");
        }
        if (layers.has_coordinates) {
            parts.push_back(work_.stage("coordinates",
                                        [&](SharedFile& file) { build_coordinates(job_, sources, file); }));
            layers.records = parts.back().number("records");
            layers.letters = parts.back().number("letters");
        }
        write_index([&](SharedFile& index) {
            for (const io::Attributes& some :
                 {plain.content().attributes(), plain.options().attributes(), layers.attributes()})
                index.set(some);
            for (const io::StoreReader& part : parts) copy_datasets(part, index);
        });
    }

    /// A copy gets page tables of its own.
    void copy_datasets(const io::StoreReader& part, SharedFile& index) const {
        for (const io::Dataset& dataset : part.datasets()) {
            const bool is_dictionary =
                dataset.name == datasets::bucket_bounds || dataset.name == datasets::positions;
            if (!dataset.name.starts_with("pages/") && !(is_dictionary && options_.compact))
                index.copy(part, dataset.name);
        }
    }

    void write_index(const WriteFile& fill) {
        job_.stage("index", [&] {
            const bool is_plain = !options_.layers.any() && !has_own_min_counts();
            SharedFile index(job_, options_.output, is_plain ? io::plain_index_format : io::index_format);
            fill(index);
            index.commit(io::Durability::synced, ReadBack::verify);
            return true;
        });
    }

    Job& job_;
    const BuildOptions& options_;
    const io::Inputs& inputs_;
    WorkDir& work_;
    annotation::Representation representation_;
    GraphOptions graph_options_;
    std::optional<Batches> batches_;
};

}  // namespace

io::IndexContent run_stages(Job& job, const BuildOptions& options, const io::Inputs& inputs, WorkDir& work) {
    return Pipeline(job, options, inputs, work).run();
}

}  // namespace chromawalk::mpi
