#include "chromawalk/mpi/graph/load.hpp"

#include <algorithm>
#include <memory>
#include <utility>

#include "chromawalk/io/graph/index_graph.hpp"
#include "chromawalk/io/graph/node_list.hpp"
#include "chromawalk/io/graph/remarks.hpp"
#include "chromawalk/io/graph/stored_graph.hpp"
#include "chromawalk/io/graph/strands.hpp"
#include "chromawalk/mpi/graph/bounds.hpp"
#include "chromawalk/mpi/graph/deliver_edges.hpp"
#include "chromawalk/mpi/graph/dictionary.hpp"
#include "chromawalk/mpi/graph/listed_nodes.hpp"
#include "chromawalk/mpi/graph/read_edges.hpp"
#include "chromawalk/mpi/graph/read_stored.hpp"
#include "chromawalk/mpi/store/shared_file.hpp"

namespace chromawalk::mpi {
namespace {

std::uint64_t array_bytes(graph::Traits traits, std::uint64_t nodes, std::uint64_t arcs,
                          std::uint64_t typed_arcs) {
    const std::uint64_t values = (traits.weighted ? 8 : 0) + (traits.typed ? 4 : 0);
    return 8 * nodes + arcs * (4 + values) + (traits.multigraph ? 8 * arcs + values * typed_arcs : 0);
}

class Loader {
public:
    Loader(Job& job, const GraphSource& source, Partition partition)
        : job_(job), source_(source), partition_(partition), names_(job) {}

    LoadedGraph load() {
        graph::Adjacency rows = read();
        io::complete_node_types(*labels_);
        const graph::Layout layout = source_.layout.value_or(layout_for(rows));
        LoadedGraph loaded{{nodes_, labels_, std::move(rows), layout}, bounds_, awaits_merge_};
        describe(loaded.graph);
        return loaded;
    }

private:
    [[nodiscard]] std::uint64_t total(std::uint64_t own) {
        return bounds_.empty() ? own : job_.cluster.sum(own);
    }

    [[nodiscard]] Range owned() const {
        if (bounds_.empty()) return {0, nodes_};
        return {bounds_[job_.cluster.rank()], bounds_[job_.cluster.rank() + 1]};
    }

    [[nodiscard]] bool should_shard(graph::Traits traits, std::uint64_t arcs,
                                    std::uint64_t typed_arcs) const {
        if (partition_ != Partition::by_memory) return partition_ == Partition::shard;
        return job_.cluster.size() > 1 &&
               array_bytes(traits, nodes_, arcs, typed_arcs) > job_.memory.cap() / 4;
    }

    /// The same on all ranks.
    [[nodiscard]] graph::Layout layout_for(const graph::Adjacency& rows) {
        const std::uint64_t room = job_.memory.cap() / 4;
        const std::uint64_t bytes = job_.cluster.max(
            array_bytes(rows.traits, rows.owned.size(), rows.targets.size(), rows.typed.types.size()));
        const std::uint64_t offset_bytes = job_.cluster.max(8 * rows.owned.size());
        if (bytes <= room) return graph::Layout::arrays;
        return offset_bytes <= room / 8 ? graph::Layout::offsets : graph::Layout::succinct;
    }

    /// Returns the first name to the root.
    std::string read_list() {
        if (source_.node_list.empty()) return "";
        if (source_.node_list == "-" && (job_.cluster.size() > 1 || source_.path == "-")) {
            throw Error(Status::bad_usage, "--nodes cannot be standard input here (name a file)");
        }
        return add_listed_nodes(job_, source_.node_list, names_, *labels_);
    }

    /// Names and types go from the dictionary and the root to the ranks that keep them.
    void settle_labels(std::span<const graph::Node> bounds) {
        labels_->nodes = std::move(names_).finish(bounds);
        deal_node_types(job_.cluster, bounds, *labels_);
    }

    /// A read keeps its two nodes on one rank.
    void settle_strands() {
        std::vector<graph::Node> reads = bounds_;
        for (graph::Node& bound : reads) bound /= 2;
        std::ranges::transform(reads, bounds_.begin(), [](graph::Node bound) { return 2 * bound; });
        settle_labels(reads);
        io::split_reads(*labels_);
    }

    graph::Adjacency read() {
        const auto on_any_rank = [&](bool holds) { return job_.cluster.max(holds ? 1 : 0) != 0; };
        if (!on_any_rank(io::StoreReader::is_hdf5(source_.path))) return assemble(read_text());
        if (source_.syntax.oriented) {
            throw Error(Status::bad_usage,
                        source_.path + ": --oriented needs GFA or PAF (export an index with --format gfa)");
        }
        return on_any_rank(io::is_index(source_.path)) ? assemble(read_index()) : read_stored();
    }

    /// The root alone compacts the index.
    EdgeShare read_index() {
        read_list();
        io::IndexGraph compacted;
        if (job_.cluster.is_root()) compacted = io::read_index_graph(source_.path);
        const std::vector<graph::Node> nodes =
            names_.insert(graph::packed_numerals({1, compacted.unitigs + 1}));
        for (graph::Edge& link : compacted.links) link = {nodes[link.source], nodes[link.target]};
        EdgeShare share{{source_.directed, source_.combine == graph::Combine::sum, false}, {}};
        share.lists.push_back({std::move(compacted.links), {}, {}});
        return share;
    }

    /// The first `listed` nodes are those of the node list.
    void warn_unless_linked(const EdgeShare& share, graph::Node listed, const std::string& first) {
        const auto is_listed = [&](graph::Edge edge) { return std::min(edge.source, edge.target) < listed; };
        const bool is_linked = std::ranges::any_of(share.lists, [&](const graph::EdgeList& list) {
            return std::ranges::any_of(list.ends, is_listed);
        });
        if (job_.cluster.max(is_linked ? 1 : 0) != 0) return;
        job_.log.warn("{}: none of its {} has an edge, such as '{}' (are they called as in the graph?)",
                      source_.node_list, io::show_count(listed, "node"), first);
    }

    EdgeShare read_text() {
        const std::string first_listed = read_list();
        const auto typed = static_cast<graph::Node>(job_.cluster.max(labels_->type_of_node.size()));
        EdgeShare share = read_edges(job_, source_, partition_, names_);
        if (typed > 0) warn_unless_linked(share, typed, first_listed);
        if (source_.syntax.oriented) {
            io::split_links(names_.size(), share.types, share.lists);
            share.traits.directed = true;
        }
        share.traits.multigraph = share.traits.typed && source_.parallel_edges != ParallelEdges::merge;
        awaits_merge_ = share.traits.multigraph && source_.parallel_edges == ParallelEdges::merge_later;
        return share;
    }

    graph::Adjacency assemble(EdgeShare share) {
        edges_read_ = job_.cluster.sum(share.size());
        const std::uint64_t most_arcs = *edges_read_ * (share.traits.directed ? 1 : 2);
        nodes_ = names_.size() * (source_.syntax.oriented ? 2 : 1);
        if (should_shard(share.traits, most_arcs, most_arcs))
            bounds_ = bounds_by_edges(job_.cluster, nodes_, share.lists, share.traits.directed);
        labels_->edge_types = std::move(share.types);
        if (source_.syntax.oriented) {
            settle_strands();
        } else {
            settle_labels(bounds_);
        }
        deliver_edges(job_.cluster, share, bounds_);
        return graph::make_adjacency(std::move(share.lists), share.traits, owned(), source_.combine,
                                     job_.workers, labels_->edge_types.find(""));
    }

    /// Also sets the bounds. Only a node list needs the stored names in the dictionary.
    void read_stored_labels(const io::StoredGraph& file) {
        const bool has_list = !source_.node_list.empty();
        if (has_list) {
            insert_stored_names(job_.cluster, file, names_);
            if (job_.cluster.is_root()) file.read_node_types({0, file.nodes()}, *labels_);
            read_list();
        }
        nodes_ = has_list ? names_.size() : file.nodes();
        if (should_shard(file.traits(), file.arcs(), file.typed_arcs()))
            bounds_ = stored_bounds(job_.cluster, file, nodes_);
        labels_->edge_types = file.read_edge_types();
        if (has_list) return settle_labels(bounds_);
        labels_->nodes = read_stored_names(job_.cluster, file, bounds_);
        file.read_node_types(owned(), *labels_);
    }

    graph::Adjacency read_stored() {
        const io::StoredGraph file(source_.path);
        verify_checksums(job_.cluster, file.store());
        if (source_.directed && !file.traits().directed) {
            throw Error("{}: the graph was stored as undirected (convert its source again with --directed)",
                        source_.path);
        }
        read_stored_labels(file);
        const std::uint64_t first_arc =
            bounds_.empty() ? 0 : job_.cluster.exscan(file.count_arcs(owned())).begin;
        graph::Adjacency rows = file.read_rows(owned(), first_arc, !source_.syntax.unweighted, job_.workers);
        if (source_.parallel_edges == ParallelEdges::keep && rows.traits.typed && !rows.traits.multigraph) {
            job_.log.info("{}: it was stored without --multigraph, and so has one type for each pair",
                          source_.path);
            graph::promote_to_multigraph(rows);
        }
        return rows;
    }

    void describe(const graph::Graph& graph) {
        const std::uint64_t edges = total(graph.typed_edge_count());
        const std::uint64_t loops = total(graph.typed_loop_count());
        job_.log.info("{} nodes and {} {}{} edges, with {} loop(s); {} repeat(s) merged",
                      io::show_count(graph.nodes()), io::show_count(edges),
                      graph.weighted() ? "weighted " : "", graph.directed() ? "directed" : "undirected",
                      io::show_count(loops), io::show_count(edges_read_.value_or(edges) - edges));
        if (graph.multigraph())
            job_.log.info("the edges join {} of nodes",
                          io::show_count(total(graph.edges()), "distinct pair"));
        if (graph.nodes() == 0) job_.log.warn("{}: the graph is empty", source_.path);
        io::report_dropped_typed_edges(source_.path, total(graph.rows().dropped_typed_edges), job_.log);
        if (source_.parallel_edges == ParallelEdges::keep && !graph.multigraph()) {
            job_.log.warn(
                "{}: without edge types, --multigraph keeps one edge for each pair (name them with "
                "--type-column)",
                source_.path);
        }
    }

    Job& job_;
    const GraphSource& source_;
    Partition partition_;
    std::shared_ptr<graph::Labels> labels_ = std::make_shared<graph::Labels>();
    NameDictionary names_;
    graph::Node nodes_ = 0;
    std::vector<graph::Node> bounds_;
    std::optional<std::uint64_t> edges_read_;
    bool awaits_merge_ = false;
};

}  // namespace

graph::Names read_node_names(Job& job, const std::string& path, const graph::Names& known) {
    graph::Names listed;
    if (job.cluster.is_root()) listed = io::read_node_names(path, known, job.log);
    listed.insert_packed(job.cluster.broadcast(listed.packed()));
    return listed;
}

LoadedGraph load_graph(Job& job, const GraphSource& source, Partition partition) {
    std::optional<LoadedGraph> loaded;
    job.stage("load", [&] {
        loaded = Loader(job, source, partition).load();
        return true;
    });
    return std::move(*loaded);
}

}  // namespace chromawalk::mpi
