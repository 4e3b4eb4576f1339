#pragma once

#include <cassert>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "chromawalk/core/graph/arc_code.hpp"
#include "chromawalk/core/graph/edges.hpp"

namespace chromawalk::graph {

/// An index into the arcs that one Graph holds, which are sorted by source, then target.
using Arc = std::uint64_t;

/// The texts behind a graph's numbers. `nodes` and `type_of_node` are those of Graph::named().
struct Labels {
    Names nodes;
    Names edge_types;
    Names node_types;
    std::vector<Type> type_of_node;  ///< Empty, or one for each node; the type "" stands for none.
};

/// The types in the text of one, which has '|' between several.
[[nodiscard]] std::vector<std::string_view> split_types(std::string_view text);

/// The text of the types in `text`, and after them those that are new in `more`.
[[nodiscard]] std::string join_types(std::string_view text, std::string_view more);

/// The edges that one arc stands for.
struct TypedEdges {
    std::span<const Type> types;      ///< Ascending.
    std::span<const double> weights;  ///< Empty in a graph without weights.

    [[nodiscard]] std::size_t size() const { return types.size(); }
    [[nodiscard]] double weight(std::size_t index) const { return weights.empty() ? 1 : weights[index]; }
};

/// From small to fast: Elias-Fano code alone; with an array of row offsets; plain arrays of both.
enum class Layout : std::uint8_t { succinct, offsets, arrays };

/// An immutable graph without repeated edges, or the shard of one that holds the arcs leaving owned().
/// An undirected edge is an arc each way, and a loop is one arc. Weights are positive and finite.
/// Arguments called `source` must be owned. Any number of threads may read at once.
/// A multigraph too has one arc for a pair of nodes. Only the members with `typed` in their name look behind
/// it.
class Graph {
public:
    Graph(const std::shared_ptr<const Labels>& labels, Adjacency rows, Layout layout = Layout::arrays);

    /// Of `nodes` in all. The `labels` have all of them, or only the owned ones.
    Graph(Node nodes, std::shared_ptr<const Labels> labels, Adjacency rows, Layout layout);

    [[nodiscard]] Node nodes() const { return nodes_; }
    [[nodiscard]] Range owned() const { return rows_.owned; }
    [[nodiscard]] Traits traits() const { return rows_.traits; }
    [[nodiscard]] bool directed() const { return rows_.traits.directed; }
    [[nodiscard]] bool weighted() const { return rows_.traits.weighted; }
    [[nodiscard]] bool multigraph() const { return rows_.traits.multigraph; }
    [[nodiscard]] Layout layout() const { return layout_; }

    /// Over the shards of a graph, each of these sums to the count of the whole.
    [[nodiscard]] std::uint64_t arcs() const { return arcs_; }
    [[nodiscard]] std::uint64_t edges() const { return edges_; }
    [[nodiscard]] std::uint64_t loops() const { return loops_; }

    /// The same as edges() and loops(), except in a multigraph.
    [[nodiscard]] std::uint64_t typed_edge_count() const { return typed_edges_; }
    [[nodiscard]] std::uint64_t typed_loop_count() const { return typed_loops_; }

    /// The nodes whose names and types are here: all, unless it is a shard with only its own.
    [[nodiscard]] Range named() const { return names().size() == nodes_ ? Range{0, nodes_} : owned(); }
    [[nodiscard]] std::string_view name_of(Node node) const {
        return names()[static_cast<Node>(node - named().begin)];
    }

    /// names()[node] and names().find(text), which gives no_node for an unknown name. They count from
    /// named().begin.
    [[nodiscard]] const Names& names() const { return labels_->nodes; }
    [[nodiscard]] const std::shared_ptr<const Labels>& labels() const { return labels_; }

    [[nodiscard]] Range arcs_of(Node source) const {
        assert(owned().contains(source));
        if (layout_ == Layout::succinct) {
            return {code_.count_below(key(source, 0)), code_.count_below(key(source, nodes_))};
        }
        return {rows_.offsets[source - rows_.owned.begin], rows_.offsets[source - rows_.owned.begin + 1]};
    }
    [[nodiscard]] std::uint64_t out_degree(Node source) const { return arcs_of(source).size(); }

    /// `arc` must be one of arcs_of(source).
    [[nodiscard]] Node target(Node source, Arc arc) const {
        assert(arcs_of(source).contains(arc));
        return layout_ == Layout::arrays ? rows_.targets[arc]
                                         : static_cast<Node>(code_[arc] - key(source, 0));
    }

    /// Ascending. The arrays layout hands out its own memory; the others decode into `buffer`.
    [[nodiscard]] std::span<const Node> neighbours(Node source, std::vector<Node>& buffer) const {
        const Range arcs = arcs_of(source);
        if (layout_ == Layout::arrays) return {rows_.targets.data() + arcs.begin, arcs.size()};
        return decode(source, arcs, buffer);
    }

    /// Logarithmic in the degree at worst.
    [[nodiscard]] std::optional<Arc> find_arc(Node source, Node target) const;
    [[nodiscard]] bool has_arc(Node source, Node target) const {
        return find_arc(source, target).has_value();
    }

    [[nodiscard]] double weight(Arc arc) const {
        assert(arc < arcs_);
        return weighted() ? rows_.weights[arc] : 1;
    }

    /// One or more in a multigraph, one in any other graph with types, and none in a graph without.
    [[nodiscard]] TypedEdges typed_edges(Arc arc) const;

    /// The arrays themselves, for kernels that prefetch. Those that layout or traits leave out are empty.
    [[nodiscard]] const Adjacency& rows() const { return rows_; }

    /// Calls `take(edge, arc)` for the edges that leave `sources`, in order. An undirected edge leaves its
    /// lower end.
    template <class Take>
    void for_each_edge(Range sources, Take take) const {
        std::vector<Node> buffer;
        for (auto source = static_cast<Node>(sources.begin); source < sources.end; ++source) {
            Arc arc = arcs_of(source).begin;
            for (const Node target : neighbours(source, buffer)) {
                if (directed() || source <= target) take(Edge{source, target}, arc);
                ++arc;
            }
        }
    }

    /// The edges in the order of for_each_edge.
    [[nodiscard]] EdgeList edge_list(Range sources) const;
    [[nodiscard]] EdgeList edge_list() const { return edge_list(owned()); }

    /// The same, except that each edge of a multigraph gives way to its typed edges.
    [[nodiscard]] EdgeList typed_edge_list(Range sources) const;
    [[nodiscard]] EdgeList typed_edge_list() const { return typed_edge_list(owned()); }

    /// What holds the arcs; names, weights and types aside.
    [[nodiscard]] std::uint64_t structure_bytes() const;

private:
    [[nodiscard]] std::uint64_t key(Node source, Node target) const {
        return (source - rows_.owned.begin) * nodes_ + target;
    }
    std::span<const Node> decode(Node source, Range arcs, std::vector<Node>& buffer) const;

    std::shared_ptr<const Labels> labels_;
    Adjacency rows_;
    ArcCode code_;
    Node nodes_;
    Layout layout_ = Layout::arrays;
    std::uint64_t arcs_;
    std::uint64_t edges_ = 0;
    std::uint64_t loops_ = 0;
    std::uint64_t typed_edges_ = 0;
    std::uint64_t typed_loops_ = 0;
};

/// A whole graph from edges in memory.
[[nodiscard]] Graph make_graph(std::shared_ptr<const Labels> labels, EdgeList edges, Traits traits,
                               Combine combine = Combine::max, const Workers& workers = Workers());

/// Appends the Elias-Fano code of (source - `origin`) * nodes + target over the arcs that leave `sources`.
void encode_arcs(const Graph& graph, Range sources, std::uint64_t origin, const bits::EliasFanoShape& shape,
                 bits::BitString& marks, bits::BitString& lows);

}  // namespace chromawalk::graph
