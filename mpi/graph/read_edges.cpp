#include "chromawalk/mpi/graph/read_edges.hpp"

#include <algorithm>
#include <exception>
#include <numeric>
#include <optional>

#include <boost/serialization/utility.hpp>

#include "chromawalk/io/graph/edge_block.hpp"
#include "chromawalk/mpi/graph/sliced_text.hpp"
#include "chromawalk/mpi/runtime/messages.hpp"
#include "chromawalk/mpi/store/dealt_text.hpp"

BOOST_IS_BITWISE_SERIALIZABLE(chromawalk::graph::Edge)

namespace boost::serialization {

template <class Archive>
void serialize(Archive& archive, chromawalk::graph::Edge& edge, unsigned /*version*/) {
    archive& edge.source& edge.target;
}

template <class Archive>
void serialize(Archive& archive, chromawalk::graph::EdgeList& list, unsigned /*version*/) {
    archive& list.ends& list.weights& list.types;
}

}  // namespace boost::serialization

namespace chromawalk::mpi {
namespace {

/// Works in rounds. Within one, the names known so far are only read, so threads need no locks; between two,
/// all ranks add the new names in the order of the file.
class TextReader {
public:
    TextReader(Job& job, const GraphSource& source, graph::Labels& labels)
        : job_(job), source_(source), labels_(labels), text_(job, source.path, source.block_bytes) {}

    EdgeShare read() {
        begin();
        SlicedText slices(job_, source_.path, source_.block_bytes);
        while (std::optional<std::vector<io::TextBlock>> blocks = slices.next_round())
            take(std::move(*blocks));
        if (!slices.is_complete()) deal_from(slices.next_line());
        end();
        return std::move(share_);
    }

private:
    void begin() {
        syntax_ = io::detect_syntax(text_.name(), text_.head(), source_.syntax);
        job_.log.info("{}: reading {}", text_.name(), syntax_.description);
        for (const std::string& warning : syntax_.warnings) job_.log.warn("{}", warning);
        share_.traits = {source_.directed, syntax_.weighted || source_.combine == graph::Combine::sum,
                         syntax_.type.has_value()};
        job_.memory.require_working(32 * syntax_.matrix_rows, "the rows of the matrix");
        for (std::uint64_t row = 1; row <= syntax_.matrix_rows; ++row)
            labels_.nodes.insert(std::to_string(row));
    }

    /// A fault waits until all ranks have parsed their blocks, so that none stops a rank with an earlier one.
    void take(std::vector<io::TextBlock> blocks) {
        std::vector<io::ParsedBlock> parsed(blocks.size());
        std::exception_ptr fault;
        try {
            Workers(job_.workers.count()).for_each(blocks.size(), [&](std::size_t task, unsigned) {
                parsed[task] = io::parse_block(std::move(blocks[task]), text_.name(), syntax_, labels_.nodes);
            });
        } catch (const Error&) {
            fault = std::current_exception();
        }
        job_.cluster.barrier();
        if (fault) std::rethrow_exception(fault);
        adopt(parsed);
    }

    /// The root reads the text from its start, and the lines before `line` are passed over.
    void deal_from(std::uint64_t line) {
        io::EdgeSyntax rest = syntax_;
        rest.first_line = std::max(rest.first_line, line);
        text_.for_each_round(
            [&](io::TextBlock block) {
                return io::parse_block(std::move(block), text_.name(), rest, labels_.nodes);
            },
            [&](std::vector<io::ParsedBlock>& parsed) { adopt(parsed); });
    }

    void adopt(std::vector<io::ParsedBlock>& parsed) {
        std::vector<std::pair<std::string, std::string>> news;
        news.reserve(parsed.size());
        for (io::ParsedBlock& block : parsed)
            news.emplace_back(std::move(block.new_nodes), std::move(block.types));
        const std::vector<std::string> all =
            job_.cluster.all_to_all(std::vector(job_.cluster.size(), pack(news)));
        for (unsigned rank = 0; rank < all.size(); ++rank) {
            auto block = parsed.begin();
            for (const auto& [nodes, types] : unpack<decltype(news)>(all[rank])) {
                const std::vector<graph::Node> node_numbers = labels_.nodes.insert_packed(nodes);
                const std::vector<graph::Type> type_numbers = labels_.edge_types.insert_packed(types);
                if (rank != job_.cluster.rank()) continue;
                block->renumber(node_numbers, type_numbers);
                keep(*block++);
            }
        }
    }

    void keep(io::ParsedBlock& block) {
        std::ranges::transform(links_, block.links, links_.begin(), std::plus<>());
        if (syntax_.symmetric && source_.directed) {
            const graph::EdgeList& edges = block.edges;
            graph::EdgeList mirrored =
                edges.where([&](auto i) { return edges.ends[i].source != edges.ends[i].target; });
            for (graph::Edge& edge : mirrored.ends) std::swap(edge.source, edge.target);
            share_.lists.push_back(std::move(mirrored));
        }
        share_.lists.push_back(std::move(block.edges));
    }

    void end() {
        job_.cluster.sum(links_);
        const std::uint64_t links = std::reduce(links_.begin(), links_.end());
        if (syntax_.format == io::EdgeSyntax::Format::matrix_market && links != syntax_.matrix_entries) {
            throw Error("{}:{}: {} entries are announced, but {} follow (is the file cut off?)", text_.name(),
                        syntax_.first_line - 1, syntax_.matrix_entries, links);
        }
        io::report_remarks(text_.name(), links_, job_.log);
        if (syntax_.is_table()) io::check_node_names(text_.name(), labels_.nodes, job_.log);
    }

    Job& job_;
    const GraphSource& source_;
    graph::Labels& labels_;
    DealtText text_;
    io::EdgeSyntax syntax_;
    EdgeShare share_;
    io::RemarkCounts links_{};
};

}  // namespace

EdgeShare read_edges(Job& job, const GraphSource& source, graph::Labels& labels) {
    return TextReader(job, source, labels).read();
}

void deliver_edges(Cluster& cluster, EdgeShare& share, std::span<const graph::Node> bounds) {
    if (cluster.size() == 1) return;
    std::vector<graph::EdgeList> pending = std::exchange(share.lists, {});
    pending.resize(cluster.max(pending.size()));
    for (; !pending.empty(); pending.pop_back()) {
        const graph::EdgeList& list = pending.back();
        std::vector<std::string> outgoing;
        if (bounds.empty()) {
            outgoing.assign(cluster.size(), pack(list));
        } else {
            std::vector<graph::EdgeList> parts(cluster.size());
            for (std::size_t index = 0; index < list.size(); ++index) {
                const unsigned first = owner_of(list.ends[index].source, bounds);
                const unsigned second = owner_of(list.ends[index].target, bounds);
                parts[first].append(list, index);
                if (!share.traits.directed && second != first) parts[second].append(list, index);
            }
            for (const graph::EdgeList& part : parts) outgoing.push_back(pack(part));
        }
        for (std::string& bytes : cluster.all_to_all(std::move(outgoing))) {
            share.lists.push_back(unpack<graph::EdgeList>(std::move(bytes)));
        }
    }
}

}  // namespace chromawalk::mpi
