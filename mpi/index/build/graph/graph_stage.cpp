#include "chromawalk/mpi/index/build/graph/graph_stage.hpp"

#include <algorithm>
#include <set>

#include "chromawalk/core/narrow.hpp"
#include "chromawalk/mpi/index/build/graph/fragments.hpp"
#include "chromawalk/mpi/index/build/graph/node_order.hpp"
#include "chromawalk/mpi/index/build/graph/path_writer.hpp"
#include "chromawalk/mpi/index/build/graph/row_writer.hpp"

namespace chromawalk::mpi {
namespace {

void warn_of_empty_labels(io::Log& log, const Fragments& fragments, unsigned k) {
    const auto is_empty = [](const kmer::Tally& tally) { return tally.kmers == 0; };
    const auto first = std::ranges::find_if(fragments.tallies, is_empty);
    if (first == fragments.tallies.end()) return;
    log.warn("{} without any {}-mer will match nothing; the first is '{}'",
             io::show_count(std::ranges::count_if(fragments.tallies, is_empty), "label"), k,
             fragments.names[first - fragments.tallies.begin()]);
}

void warn_of_unused_map(io::Log& log, const io::Inputs& inputs, const std::vector<std::string>& names) {
    std::set<std::string_view> mapped;
    for (const auto& entry : inputs.label_map) mapped.insert(entry.second);
    if (mapped.empty() ||
        std::ranges::any_of(names, [&](const std::string& name) { return mapped.contains(name); }))
        return;
    log.warn("the label map names no file or record of the inputs (its first column must hold those names)");
}

void write_names(Job& job, const io::Inputs& inputs, const Fragments& fragments, SharedFile& file) {
    Pieces names(job);
    Pieces paths(job);
    if (job.cluster.is_root()) {
        names.add_strings(0, fragments.names);
        for (const io::Input& input : inputs.files) {
            if (input.part == 0) paths.add_strings(0, std::array{input.path, input.label});
        }
    }
    file.add<char>(io::datasets::label_names, names);
    file.add<char>(io::datasets::inputs, paths);
}

}  // namespace

void build_graph(Job& job, const io::Inputs& inputs, kmer::KmerSpec spec, bool complete,
                 const io::IndexOptions& options, SharedFile& file) {
    const bool with_last = options.representation().row_diff && options.successor == "last";
    Fragments fragments =
        find_fragments(job, inputs, {spec, narrow<std::uint32_t>(options.min_count), with_last});
    if (fragments.names.empty())
        throw Error("there is nothing to index: no label is left, or no input has a record");
    warn_of_empty_labels(job.log, fragments, spec.k);
    warn_of_unused_map(job.log, inputs, fragments.names);
    write_names(job, inputs, fragments, file);

    io::IndexContent content{.spec = spec,
                             .complete = complete,
                             .kmers = fragments.kmers,
                             .labels = narrow<annotation::Label>(fragments.names.size()),
                             .digest = kmer::digest(spec.k, fragments.names, fragments.tallies)};
    for (const kmer::Tally& tally : fragments.tallies) content.relations += tally.kmers;

    NodeOrder nodes = order_by_node(job, std::move(fragments), content);
    if (!complete) content.paths = write_paths(job, nodes, content, file);
    content.rows = write_rows(job, nodes, content, with_last, file);
    file.set(content.attributes());
}

}  // namespace chromawalk::mpi
