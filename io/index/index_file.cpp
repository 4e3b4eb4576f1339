#include "chromawalk/io/index/index_file.hpp"

#include <algorithm>
#include <functional>
#include <numeric>
#include <optional>
#include <utility>

#include "chromawalk/core/narrow.hpp"
#include "chromawalk/io/index/label_names.hpp"
#include "chromawalk/io/index/stored_blocks.hpp"

namespace chromawalk::io {
namespace {

// A block has about a quarter of a megabyte at most.
constexpr unsigned text_shift = 20;
constexpr unsigned bucket_shift = 16;
constexpr unsigned node_shift = 19;
constexpr unsigned row_shift = 18;

template <class Block>
void load_all(const BlockCache<Block>& cache, const Workers& workers) {
    workers.for_each(cache.blocking().count(), [&](std::size_t block, unsigned) {
        static_cast<void>(cache.at(cache.blocking().numbers_of(block).begin));
    });
}

std::vector<std::uint64_t> loaded_sizes(const std::vector<PanelSize>& panels) {
    std::vector<std::uint64_t> sizes(panels.size());
    std::ranges::transform(panels, sizes.begin(), &PanelSize::loaded_bytes);
    return sizes;
}

}  // namespace

IndexFile::IndexFile(const std::string& path) : IndexFile(StoreReader(path, index_format)) {}

IndexFile::IndexFile(StoreReader store)
    : store_(std::move(store)),
      content_(IndexContent::read(store_)),
      options_(IndexOptions::read(store_)),
      layers_(IndexLayers::read(store_)) {}

std::uint64_t IndexFile::bytes(std::string_view prefix) const {
    std::uint64_t sum = 0;
    for (const Dataset& dataset : store_.datasets())
        sum += dataset.name.starts_with(prefix) ? dataset.bytes() : 0;
    return sum;
}

std::uint64_t IndexFile::bits_of(std::string_view name) const {
    return store_.has(name) ? store_.dataset(name).bits : 0;
}

index::Index IndexFile::load(const Workers& workers) const {
    index::Index index = open();
    index.names = load_names();
    store_.with_context([&] {
        kmer::Graph& graph = index.graph;
        load_all(graph.text, workers);
        if (is_compact())
            graph.build_dictionary({0, graph.dictionary.blocking().count()}, IndexBytes::unlimited, workers);
        load_all(graph.dictionary, workers);
        load_all(index.rows, workers);
        load_all(index.labels.panels.blocks(), workers);
        if (index.labels.row_diff) load_all(index.labels.row_diff->successors, workers);
    });
    return index;
}

index::Index IndexFile::open(const IndexBytes& limits) const {
    return store_.with_context([&]() -> index::Index {
        const StoredSegments rows(store_, datasets::row_starts, {content_.nodes(), content_.rows});
        return {open_graph(limits),
                {Blocking::of(content_.nodes(), node_shift), rows, limits.rows},
                open_labels(limits),
                {}};
    });
}

kmer::Graph IndexFile::open_graph(const IndexBytes& limits) const {
    const kmer::DictionaryShape shape = content_.dictionary_shape();
    if (content_.complete) return {content_.spec, true, shape, {{}, {}}, {{}, {}}};
    return {content_.spec,
            false,
            shape,
            {Blocking::of(content_.text_size(), text_shift), stored_paths(store_, content_), limits.text},
            {Blocking::of(shape.buckets, bucket_shift),
             is_compact() ? nullptr : stored_dictionary(store_, shape), limits.dictionary}};
}

annotation::LabelMatrix IndexFile::open_labels(const IndexBytes& limits) const {
    const std::vector<PanelSize> sizes = load_panel_sizes();
    std::vector<std::uint32_t> heights;
    heights.reserve(sizes.size());
    for (const PanelSize& panel : sizes) heights.push_back(narrow<std::uint32_t>(panel.rows));
    const annotation::Representation representation = options_.representation();
    annotation::LabelMatrix matrix{
        {heights, content_.labels, stored_panels(store_, sizes), representation.load, limits.panels},
        std::nullopt};
    if (matrix.row_count() != content_.rows)
        throw store_.damaged("its panels do not have the rows that it states");
    if (representation.row_diff) {
        matrix.row_diff = {{Blocking::of(content_.rows, row_shift), stored_successors(store_, content_.rows),
                            limits.successors},
                           options_.max_path,
                           bits_of(datasets::targets) > 0};
    }
    return matrix;
}

std::vector<std::string> IndexFile::load_names() const {
    std::vector<std::string> names = store_.read_strings(datasets::label_names);
    if (names.size() != content_.labels) throw store_.damaged("it does not name each of its labels");
    return names;
}

annotation::Label IndexFile::find_label(const std::string& name) const {
    const LabelNames names(load_names());
    if (const std::optional<annotation::Label> label = names.find(name)) return *label;
    throw Error("{}: there is {}; stats --labels lists them", store_.path(), names.describe_unknown(name));
}

std::vector<std::uint16_t> IndexFile::load_min_counts() const {
    std::vector<std::uint16_t> counts(content_.labels, static_cast<std::uint16_t>(options_.min_count));
    if (options_.min_count != IndexOptions::automatic) return counts;
    const std::vector<std::uint32_t> stored = store_.read<std::uint32_t>(datasets::min_counts);
    if (stored.size() != counts.size()) throw store_.damaged("it does not have a least count for each label");
    std::ranges::transform(stored, counts.begin(),
                           [](std::uint32_t count) { return static_cast<std::uint16_t>(count); });
    return counts;
}

std::vector<PanelSize> IndexFile::load_panel_sizes() const {
    return store_.read<PanelSize>(datasets::panels);
}

std::vector<kmer::NodeId> IndexFile::first_nodes(std::span<const annotation::RowId> rows) const {
    const StoredSegments starts(store_, datasets::row_starts, {content_.nodes(), content_.rows});
    std::vector<kmer::NodeId> nodes(rows.size());
    std::ranges::transform(rows, nodes.begin(), [&](annotation::RowId row) { return starts.start_of(row); });
    return nodes;
}

IndexBytes IndexFile::loaded_bytes() const {
    const kmer::DictionaryShape shape = content_.dictionary_shape();
    const std::uint64_t entries =
        is_compact() ? 2 * shape.buckets : bits_of(datasets::positions) / std::max(shape.position_width, 1U);
    const std::vector<std::uint64_t> panels = loaded_sizes(load_panel_sizes());
    return {
        content_.text_size() / 4 + bits::Segments::bytes_for({content_.text_size(), content_.paths}),
        content_.complete
            ? 0
            : kmer::Dictionary::bytes_for(shape.buckets + entries, entries * shape.position_width),
        bits::Segments::bytes_for({content_.nodes(), content_.rows}),
        annotation::Successors::bytes_for(bits_of(datasets::anchors) + bits_of(datasets::turns),
                                          bits_of(datasets::targets)),
        std::reduce(panels.begin(), panels.end()),
    };
}

IndexBytes IndexFile::sweep_bytes(unsigned threads) const {
    const IndexBytes all = loaded_bytes();
    const std::uint64_t blocks = std::uint64_t{threads + 1} << 19;
    std::vector<std::uint64_t> panels = loaded_sizes(load_panel_sizes());
    std::ranges::sort(panels, std::greater{});
    // Adjacent successors lead at most into the next panel. Others lead anywhere.
    const bool jumps = bits_of(datasets::targets) > 0;
    if (!jumps) panels.resize(std::min<std::size_t>(panels.size(), threads + 1));
    return {std::min(all.text, blocks), std::min(all.dictionary, blocks), std::min(all.rows, 2 * blocks),
            jumps ? all.successors : std::min(all.successors, blocks / 4),
            std::reduce(panels.begin(), panels.end())};
}

std::uint64_t IndexFile::table_bytes() const {
    std::uint64_t sum = 0;
    for (const Dataset& dataset : store_.datasets()) sum += PagedDataset::bytes_for(dataset);
    return sum;
}

std::uint64_t IndexFile::name_bytes() const {
    return 2 * bytes(datasets::label_names) + (sizeof(std::string) + 16) * std::uint64_t{content_.labels};
}

std::string IndexFile::describe() const {
    return store_.path() +
           (is_compact() ? ", which is compact (`convert` stores the dictionary that it must rebuild)" : "");
}

}  // namespace chromawalk::io
