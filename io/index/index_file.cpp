#include "chromawalk/io/index/index_file.hpp"

#include <array>
#include <functional>
#include <optional>
#include <utility>

#include "chromawalk/core/annotation/row_diff.hpp"
#include "chromawalk/core/narrow.hpp"

namespace chromawalk::io {
namespace {

bits::Segments load_segments(const StoreReader& store, datasets::SegmentNames names,
                             const bits::EliasFanoShape& shape) {
    return store.with_context(
        [&] { return bits::Segments(shape, store.read_bits(names.marks), store.read_bits(names.lows)); });
}

}  // namespace

IndexFile::IndexFile(const std::string& path)
    : store_(path, index_format),
      content_(IndexContent::read(store_)),
      options_(IndexOptions::read(store_)) {}

std::uint64_t IndexFile::bytes(std::string_view prefix) const {
    std::uint64_t sum = 0;
    for (const Dataset& dataset : store_.datasets())
        sum += dataset.name.starts_with(prefix) ? dataset.bytes() : 0;
    return sum;
}

index::Index IndexFile::load(const Workers& workers) const {
    std::unique_ptr<const annotation::LabelMatrix> matrix;
    std::optional<kmer::Dictionary> dictionary;
    kmer::Bases text;
    std::optional<kmer::Paths> paths;
    std::optional<bits::Segments> rows;
    std::vector<std::string> names;
    const std::array<std::function<void()>, 6> parts{
        [&] { matrix = undo_differences(load_panels()); },
        [&] {
            if (!store_.has(datasets::positions)) return;
            dictionary.emplace(content_.dictionary_shape(),
                               kmer::DictionaryCode{store_.read_bits(datasets::bucket_bounds),
                                                    store_.read_bits(datasets::positions)});
        },
        [&] { text = content_.complete ? kmer::Bases() : kmer::Bases(store_.read_bits(datasets::text)); },
        [&] { paths = load_paths(); },
        [&] { rows = load_rows(); },
        [&] { names = load_names(); },
    };
    workers.for_each(parts.size(), [&](std::size_t part, unsigned) { store_.with_context(parts.at(part)); });
    if (text.size() != content_.text_size() || matrix->row_count() != content_.rows) {
        throw store_.damaged("its datasets do not have the sizes that it states");
    }
    if (!dictionary && !content_.complete) {
        dictionary = kmer::Dictionary::build(content_.dictionary_shape(), *paths, text, workers);
    }
    return {{std::move(*paths), std::move(text), std::move(dictionary)},
            std::move(*rows),
            std::move(matrix),
            std::move(names)};
}

kmer::Paths IndexFile::load_paths() const {
    if (content_.complete) return {content_.spec, std::nullopt};
    return {content_.spec,
            load_segments(store_, datasets::path_starts, {content_.text_size(), content_.paths})};
}

bits::Segments IndexFile::load_rows() const {
    return load_segments(store_, datasets::row_starts, {content_.nodes(), content_.rows});
}

std::vector<std::string> IndexFile::load_names() const {
    std::vector<std::string> names = store_.read_strings(datasets::label_names);
    if (names.size() != content_.labels) throw store_.damaged("it does not name each of its labels");
    return names;
}

std::unique_ptr<const annotation::LabelMatrix> IndexFile::load_panels() const {
    std::vector<std::uint32_t> heights;
    for (const PanelSize& panel : store_.read<PanelSize>(datasets::panels))
        heights.push_back(narrow<std::uint32_t>(panel.rows));
    annotation::PanelCode code{store_.read_bits(datasets::shape),
                               {store_.read_bits(datasets::marks), store_.read_bits(datasets::lows)}};
    return std::make_unique<annotation::Panels>(heights, content_.labels, std::move(code),
                                                options_.representation().load);
}

std::unique_ptr<const annotation::LabelMatrix> IndexFile::undo_differences(
    std::unique_ptr<const annotation::LabelMatrix> panels) const {
    if (!options_.representation().row_diff) return panels;
    annotation::Successors successors({store_.read_bits(datasets::anchors), store_.read_bits(datasets::turns),
                                       store_.read_bits(datasets::targets)});
    return std::make_unique<annotation::RowDiff>(std::move(panels), std::move(successors), options_.max_path);
}

}  // namespace chromawalk::io
