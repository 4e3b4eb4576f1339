#include "chromawalk/mpi/graph/read_edges.hpp"

#include <algorithm>
#include <optional>

#include <boost/serialization/utility.hpp>

#include "chromawalk/io/graph/text_blocks.hpp"
#include "chromawalk/mpi/messages.hpp"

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

using Blocks = std::vector<io::TextBlock>;

/// Works in rounds. Within one, the names known so far are only read, so threads need no locks; between two,
/// all ranks add the new names in the order of the file.
class TextReader {
public:
    TextReader(Job& job, const GraphSource& source, graph::Labels& labels)
        : job_(job), source_(source), labels_(labels) {}

    EdgeShare read() {
        begin();
        for (Blocks blocks = deal(); job_.cluster.max(blocks.size()) > 0; blocks = deal()) {
            std::vector<io::ParsedBlock> parsed(blocks.size());
            job_.workers.for_each(blocks.size() + 1, [&](std::size_t task, unsigned) {
                if (task == 0) return read_ahead();
                parsed[task - 1] =
                    io::parse_block(std::move(blocks[task - 1]), name_, syntax_, labels_.nodes);
            });
            adopt(parsed);
            job_.progress(lines_ ? lines_->line() : 0, 0);
        }
        end();
        return std::move(share_);
    }

private:
    void begin() {
        constexpr std::size_t head_bytes = 1U << 16;
        if (job_.cluster.is_root()) {
            name_ = lines_.emplace(source_.path).name();
            io::recode(ahead_.emplace_back(io::read_block(*lines_, head_bytes)), name_);
        }
        name_ = job_.cluster.broadcast(name_);
        syntax_ =
            io::detect_syntax(name_, job_.cluster.broadcast(lines_ ? ahead_[0].text : ""), source_.syntax);
        job_.log.info("{}: reading {}", name_, syntax_.description);
        for (const std::string& warning : syntax_.warnings) job_.log.warn("{}", warning);
        share_.traits = {source_.directed, syntax_.weighted || source_.combine == graph::Combine::sum,
                         syntax_.type.has_value()};
        job_.memory.require_working(32 * syntax_.matrix_rows, "the rows of the matrix");
        for (std::uint64_t row = 1; row <= syntax_.matrix_rows; ++row)
            labels_.nodes.insert(std::to_string(row));
    }

    /// Rounds start small, while most names are new and adding them is most of the work.
    void read_ahead() {
        constexpr std::size_t most_blocks_per_thread = 16;
        constexpr std::size_t most_blocks = 1024;
        blocks_per_thread_ = std::min(blocks_per_thread_ + 1, most_blocks_per_thread);
        const std::size_t threads = std::size_t{job_.cluster.size()} * job_.workers.count();
        while (lines_ && ahead_.size() < std::min(blocks_per_thread_ * threads, most_blocks)) {
            io::TextBlock block = io::read_block(*lines_, source_.block_bytes);
            if (block.text.empty()) break;
            ahead_.push_back(std::move(block));
        }
    }

    Blocks deal() {
        Blocks all = std::exchange(ahead_, {});
        if (job_.cluster.size() == 1) return all;
        std::vector<std::string> outgoing(job_.cluster.size());
        for (unsigned rank = 0; lines_ && rank < outgoing.size(); ++rank) {
            const Range part = Range{0, all.size()}.part(rank, outgoing.size());
            const auto first = std::make_move_iterator(all.begin());
            outgoing[rank] = pack(Blocks(first + part.begin, first + part.end));
        }
        return unpack<Blocks>(std::move(job_.cluster.all_to_all(std::move(outgoing)).front()));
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
        links_ += block.links;
        self_hits_ += block.self_hits;
        zero_weights_ += block.zero_weights;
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
        const std::uint64_t links = job_.cluster.sum(links_);
        if (syntax_.format == io::EdgeSyntax::Format::matrix_market && links != syntax_.matrix_entries) {
            throw Error("{}:{}: {} entries are announced, but {} follow (is the file cut off?)", name_,
                        syntax_.first_line - 1, syntax_.matrix_entries, links);
        }
        if (const std::uint64_t count = job_.cluster.sum(self_hits_)) {
            job_.log.info("{} self hit(s) add no edge", io::show_count(count));
        }
        if (const std::uint64_t count = job_.cluster.sum(zero_weights_)) {
            job_.log.info("{} line(s) {} add no edge", io::show_count(count),
                          syntax_.oriented ? "without a dovetail" : "of weight 0");
        }
    }

    Job& job_;
    const GraphSource& source_;
    graph::Labels& labels_;
    std::optional<io::LineReader> lines_;  // on the root
    Blocks ahead_;
    std::size_t blocks_per_thread_ = 0;
    std::string name_;
    io::EdgeSyntax syntax_;
    EdgeShare share_;
    std::uint64_t links_ = 0;
    std::uint64_t self_hits_ = 0;
    std::uint64_t zero_weights_ = 0;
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
