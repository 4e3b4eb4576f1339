#include "chromawalk/core/kmer/graph.hpp"

#include <algorithm>
#include <mutex>
#include <utility>

#include "chromawalk/core/error.hpp"

namespace chromawalk::kmer {
namespace {

/// The dictionary's entries among some positions of one block.
std::vector<DictionaryEntry> entries_of(const Graph& graph, const PathBlock& from, Range positions) {
    TextBlock block(positions, graph.text.blocking().total);
    const std::uint64_t skipped = block.around.begin - from.around().begin;
    block.bases = from.bases.slice({skipped, skipped + block.around.size()});
    block.kmer_starts = bits::BitString(block.around.size());
    for (std::uint64_t at = block.around.begin; at < block.around.end;) {
        const std::uint64_t end = std::min(from.paths[from.paths.find(at)].end, block.around.end);
        for (; at + graph.spec.k <= end; ++at) block.kmer_starts.set(at - block.around.begin);
        at = end;
    }
    return block.entries(graph.shape, graph.spec.k);
}

}  // namespace

Bases Graph::bases(Range positions) const {
    bits::BitString packed;
    if (complete) {
        packed.append(positions.begin / spec.k >> 2 * (positions.begin % spec.k),
                      2 * static_cast<unsigned>(positions.size()));
        return Bases(std::move(packed));
    }
    packed.reserve(2 * positions.size());
    while (!positions.empty()) {
        const auto block = text.pin(positions.begin);
        const Range around = block->around();
        const std::uint64_t end = std::min(positions.end, around.end);
        packed.append(block->bases.bits(), {2 * (positions.begin - around.begin), 2 * (end - around.begin)});
        positions.begin = end;
    }
    return Bases(std::move(packed));
}

void Graph::build_dictionary(Range blocks, std::uint64_t working_bytes, const Workers& workers) {
    const Blocking& buckets = dictionary.blocking();
    constexpr std::uint64_t bucket_bytes = 4 * sizeof(DictionaryEntry);  // in vectors that grow
    const std::uint64_t at_once = std::max<std::uint64_t>(working_bytes / bucket_bytes >> buckets.shift, 1);
    for (std::uint64_t pass = 0; pass < divide_up(blocks.size(), at_once); ++pass) {
        const Range some = blocks.block(pass, at_once);
        std::vector<std::vector<DictionaryEntry>> found(some.size());
        std::mutex mutex;
        workers.for_each(text.blocking().count(), [&](std::size_t index, unsigned) {
            const Range all = text.blocking().numbers_of(index);
            const auto block = text.pin(all.begin);
            for (std::uint64_t part = 0; part < divide_up(all.size(), TextBlock::length); ++part) {
                const auto entries = entries_of(*this, *block, all.block(part, TextBlock::length));
                const std::scoped_lock lock(mutex);
                for (const DictionaryEntry& entry : entries) {
                    const std::size_t target = buckets.block_of(entry.bucket);
                    if (some.contains(target)) found[target - some.begin].push_back(entry);
                }
            }
        });
        workers.for_each(some.size(), [&](std::size_t task, unsigned) {
            const Range own = buckets.numbers_of(some.begin + task);
            dictionary.put(some.begin + task,
                           {shape, own, DictionaryCode::encode(shape, own, std::move(found[task]))});
        });
    }
}

NodeId PathCursor::first_node_of(std::size_t block) {
    const std::uint64_t overlap = graph_.spec.k - 1;
    const std::uint64_t position = graph_.text.blocking().numbers_of(block).begin;
    const bits::Segments& paths = blocks_.at(position).paths;
    const std::uint64_t path = paths.find(position);
    return std::min(position, paths[path].end - overlap) - overlap * path;
}

void PathCursor::seek(NodeId node) {
    if (graph_.complete) {
        piece_ = {node, node + 1};
        position_ = node * graph_.spec.k;
        return;
    }
    const Blocking& blocking = graph_.text.blocking();
    const bool is_later = !piece_.empty() && node > piece_.begin;
    if (!is_later || !block_nodes_.contains(node)) {
        const auto is_past = [&](std::size_t block) { return first_node_of(block) > node; };
        Range left{is_later ? block_ + 1 : 1, blocking.count()};
        if (is_later && left.size() > 1 && is_past(left.begin + 1)) left.end = left.begin + 1;
        block_ = left.first_where(is_past) - 1;
        block_nodes_.end = block_ + 1 < blocking.count() ? first_node_of(block_ + 1) : ~NodeId{0};
        block_nodes_.begin = first_node_of(block_);
        path_ = blocks_.at(blocking.numbers_of(block_).begin).paths.find(blocking.numbers_of(block_).begin);
    }
    const std::uint64_t overlap = graph_.spec.k - 1;
    const Range own = blocking.numbers_of(block_);
    const bits::Segments& paths = blocks_.at(own.begin).paths;
    for (; paths.indices().contains(path_); ++path_) {
        position_ = std::max(paths[path_].begin, own.begin);
        const std::uint64_t end = std::min(paths[path_].end - overlap, own.end);
        if (end <= position_) continue;
        piece_ = {position_ - overlap * path_, end - overlap * path_};
        if (piece_.contains(node)) return;
    }
    throw Inconsistent("node {} lies on no path", node);
}

std::string PathCursor::spell(Range nodes) {
    const std::uint64_t begin = position_of(nodes.begin);
    const std::uint64_t length = nodes.size() + graph_.spec.k - 1;
    return graph_.bases({begin, begin + length}).letters({0, length});
}

}  // namespace chromawalk::kmer
