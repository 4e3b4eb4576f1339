#include "chromawalk/mpi/index/check/check.hpp"

#include <filesystem>
#include <map>
#include <numeric>
#include <set>
#include <utility>
#include <vector>

#include "chromawalk/core/index/invariants.hpp"
#include "chromawalk/io/index/index_file.hpp"
#include "chromawalk/io/sequence/reads.hpp"
#include "chromawalk/mpi/index/check/check_layers.hpp"
#include "chromawalk/mpi/index/check/compare_inputs.hpp"
#include "chromawalk/mpi/index/input_feed.hpp"
#include "chromawalk/mpi/index/share_inputs.hpp"
#include "chromawalk/mpi/index/tallies.hpp"
#include "chromawalk/mpi/store/shared_file.hpp"

namespace chromawalk::mpi {
namespace {

/// Collective. Each rank looks up the paths of its share of the nodes, a batch at a time.
void check_look_ups(Job& job, const io::IndexFile& file, const CheckPlan& plan) {
    index::Index index = plan.open_for(file, plan.share);
    if (index.graph.complete) return;
    const auto lookup = make_lookup(job, file, index.graph, plan.share, job.memory.working(),
                                    kmer::BucketSearch::Places::all);
    index::check_buckets(index.graph, job.cluster.share({0, index.graph.shape.buckets}));

    kmer::PathCursor paths(index.graph);
    const Range own = job.cluster.share({0, index.node_count()});
    for (Range left = own; job.cluster.max(left.size()) > 0;
         job.progress(left.begin - own.begin, own.size())) {
        io::Reads pieces;
        std::vector<kmer::NodeId> first_nodes;
        while (!left.empty() && pieces.bytes() < plan.batch_bytes) {
            const Range nodes =
                Range{left.begin, std::min(paths.rest_of_path(left.begin).end, left.end)}.block(
                    0, kmer::Window::most_kmers);
            pieces.add("", paths.spell(nodes));
            first_nodes.push_back(std::exchange(left.begin, nodes.end));
        }
        std::vector<kmer::Window> windows;
        for (std::size_t piece = 0; piece < pieces.size(); ++piece)
            windows.push_back({pieces.letters(piece), 0});
        for_each_looked_up(job, *lookup, windows, plan.most_hits,
                           [&](std::size_t window, std::span<const kmer::Hit> hits, std::uint32_t, unsigned) {
                               index::check_hits(windows[window].letters, index.graph.spec.k,
                                                 first_nodes[window], hits);
                           });
    }
}

/// Collective. Returns each label's tally.
std::vector<kmer::Tally> check_rows(Job& job, const io::IndexFile& file, const CheckPlan& plan,
                                    std::span<const std::string> names) {
    constexpr std::uint64_t task_nodes = 1U << 19;
    const io::IndexContent& content = file.content();
    const index::Index index = plan.open_for_rows(file);
    std::vector<std::vector<kmer::Tally>> parts(job.workers.count(),
                                                std::vector<kmer::Tally>(content.labels));
    std::vector<std::uint64_t> kmers(job.workers.count());
    job.for_each_of_share(divide_up(content.nodes(), task_nodes), [&](std::size_t task, unsigned worker) {
        kmers[worker] +=
            index::check_rows(index, Range{0, content.nodes()}.block(task, task_nodes), parts[worker]);
    });
    std::vector<kmer::Tally> tallies =
        sum_tallies(job.cluster, std::vector<std::span<const kmer::Tally>>(parts.begin(), parts.end()));

    const auto expect = [](std::string_view what, std::uint64_t found, std::uint64_t stated) {
        if (found != stated) throw Inconsistent("its {} is {}, but it states {}", what, found, stated);
    };
    std::uint64_t relations = 0;
    for (const kmer::Tally& tally : tallies) relations += tally.kmers;
    expect("number of k-mers", job.cluster.sum(std::reduce(kmers.begin(), kmers.end())), content.kmers);
    expect("number of relations", relations, content.relations);
    expect("digest", kmer::digest(content.spec.k, names, tallies), content.digest);
    return tallies;
}

/// A file that the build knew under a label of the user's choice gets that label again, also from another
/// folder.
void recall_labels(const io::IndexFile& file, io::InputRequest& request) {
    const std::vector<std::string> stored = file.store().read_strings(io::datasets::inputs);
    std::map<std::string, std::set<std::string>> labels;  // by path, and by name alone
    const auto by_name = [](const std::string& path) {
        return std::filesystem::path(path).filename().string() + "/";
    };
    for (std::size_t i = 0; i + 1 < stored.size(); i += 2) {
        labels[stored[i]].insert(stored[i + 1]);
        labels[by_name(stored[i])].insert(stored[i + 1]);
    }
    for (const std::string& path : request.paths) {
        auto known = labels.find(path);
        if (known == labels.end()) known = labels.find(by_name(path));
        if (known != labels.end() && known->second.size() == 1 && !known->second.begin()->empty()) {
            request.known_labels[path] = *known->second.begin();
        }
    }
}

}  // namespace

std::string check_index(Job& job, const CheckOptions& options) {
    const io::IndexFile file(options.index);
    const io::IndexContent& content = file.content();
    io::InputRequest request = options.inputs;
    request.label_by_record = options.label_by.value_or(file.options().label_by) == "record";
    if (!options.label_by) recall_labels(file, request);
    io::Inputs inputs = share_inputs(job, request, content.spec);
    inputs.has_header_counts = file.layers().has_header_counts;

    const CheckPlan plan(job, file);
    verify_checksums(job.cluster, file.store());
    const std::vector<std::string> names = file.load_names();
    file.store().with_context([&] {
        const std::vector<kmer::Tally> tallies = check_rows(job, file, plan, names);
        check_look_ups(job, file, plan);
        check_layers(job, file, plan);
        if (!inputs.files.empty()) compare_with_inputs(job, file, plan, names, tallies, inputs);
    });
    if (inputs.files.empty()) return "ok: checksums and invariants hold\n";
    return fmt::format(
        "ok: checksums and invariants hold, and the {} (k-mer, label) pairs{} are those of the inputs\n",
        io::show_count(content.relations), file.layers().has_counts ? " and their counts" : "");
}

}  // namespace chromawalk::mpi
