#include "chromawalk/mpi/graph/read_edges.hpp"

#include <algorithm>
#include <exception>
#include <functional>
#include <numeric>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>

#include "chromawalk/io/graph/edge_block.hpp"
#include "chromawalk/mpi/graph/sliced_text.hpp"
#include "chromawalk/mpi/store/dealt_text.hpp"

namespace chromawalk::mpi {
namespace {

/// Collective. The numbers of the `names` of each block.
std::vector<std::vector<std::uint32_t>> number_by_block(NameDictionary& dictionary,
                                                        std::span<io::ParsedBlock> blocks,
                                                        std::string io::ParsedBlock::*names) {
    std::size_t bytes = 0;
    for (const io::ParsedBlock& block : blocks) bytes += (block.*names).size();
    std::string packed;
    packed.reserve(bytes);
    std::vector<std::vector<std::uint32_t>> numbers;
    numbers.reserve(blocks.size());
    for (io::ParsedBlock& block : blocks) {
        numbers.emplace_back(std::ranges::count(block.*names, '\0'));
        packed += std::string(std::move(block.*names));
    }
    const std::vector<std::uint32_t> all = dictionary.insert(packed);
    const std::uint32_t* next = all.data();
    for (std::vector<std::uint32_t>& of_block : numbers) {
        std::copy_n(next, of_block.size(), of_block.begin());
        next += of_block.size();
    }
    return numbers;
}

/// Works in rounds. Within one, the names known so far are only read, so threads need no locks; between two,
/// the dictionaries number the others in the order of the file.
class TextReader {
public:
    TextReader(Job& job, const GraphSource& source, NameDictionary& nodes)
        : job_(job),
          source_(source),
          nodes_(nodes),
          types_(job),
          text_(job, source.path, source.block_bytes) {}

    EdgeShare read(Partition partition) {
        begin(partition);
        SlicedText slices(job_, source_.path, source_.block_bytes);
        while (std::optional<std::vector<io::TextBlock>> blocks = slices.next_round())
            take(std::move(*blocks));
        if (!slices.is_complete()) deal_from(slices.next_line());
        end();
        return std::move(share_);
    }

private:
    void begin(Partition partition) {
        syntax_ = io::detect_syntax(text_.name(), text_.head(), source_.syntax);
        job_.log.info("{}: reading {}", text_.name(), syntax_.description);
        for (const std::string& warning : syntax_.warnings) job_.log.warn("{}", warning);
        share_.traits = {source_.directed, syntax_.weighted || source_.combine == graph::Combine::sum,
                         syntax_.type.has_value()};
        const std::uint64_t holders = partition == Partition::replicate ? 1 : job_.cluster.size();
        job_.memory.require_working(32 * syntax_.matrix_rows / holders, "the rows of the matrix");
        nodes_.insert_numerals(syntax_.matrix_rows);
    }

    /// A fault waits until all ranks have parsed their blocks, so that none stops a rank with an earlier one.
    void take(std::vector<io::TextBlock> blocks) {
        std::vector<io::ParsedBlock> parsed(blocks.size());
        std::exception_ptr fault;
        try {
            Workers(job_.workers.count()).for_each(blocks.size(), [&](std::size_t task, unsigned) {
                parsed[task] =
                    io::parse_block(std::move(blocks[task]), text_.name(), syntax_, nodes_.known());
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
                return io::parse_block(std::move(block), text_.name(), rest, nodes_.known());
            },
            [&](std::vector<io::ParsedBlock>& parsed) { adopt(parsed); });
    }

    void adopt(std::vector<io::ParsedBlock>& parsed) {
        const auto nodes = number_by_block(nodes_, parsed, &io::ParsedBlock::new_nodes);
        const auto types = syntax_.type || syntax_.oriented
                               ? number_by_block(types_, parsed, &io::ParsedBlock::types)
                               : std::vector<std::vector<graph::Type>>(parsed.size());
        for (std::size_t index = 0; index < parsed.size(); ++index) {
            parsed[index].renumber(nodes[index], types[index]);
            keep(parsed[index]);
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
        if (syntax_.is_table()) {
            io::check_node_names(
                text_.name(), [&](std::string_view name) { return nodes_.contains(name); }, job_.log);
        }
        share_.types = std::move(types_).finish({});
    }

    Job& job_;
    const GraphSource& source_;
    NameDictionary& nodes_;
    NameDictionary types_;
    DealtText text_;
    io::EdgeSyntax syntax_;
    EdgeShare share_;
    io::RemarkCounts links_{};
};

}  // namespace

EdgeShare read_edges(Job& job, const GraphSource& source, Partition partition, NameDictionary& nodes) {
    return TextReader(job, source, nodes).read(partition);
}

}  // namespace chromawalk::mpi
