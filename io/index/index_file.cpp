#include "chromawalk/io/index/index_file.hpp"

#include <array>
#include <functional>
#include <optional>
#include <utility>

#include "chromawalk/core/annotation/row_diff.hpp"
#include "chromawalk/core/narrow.hpp"

namespace chromawalk::io {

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
    std::optional<kmer::Paths> paths;
    std::optional<bits::Segments> rows;
    std::vector<std::string> names;
    const std::array<std::function<void()>, 5> parts{
        [&] { matrix = load_matrix(); },
        [&] { dictionary = load_dictionary(); },
        [&] { paths = load_paths(); },
        [&] { rows = load_segments(datasets::row_starts, content_.kmers, content_.rows); },
        [&] { names = store_.read_strings(datasets::label_names); },
    };
    workers.for_each(parts.size(),
                     [&](std::size_t part, unsigned) { store_.blame([&] { parts.at(part)(); }); });
    if (paths->text().size() != content_.text_size() || matrix->row_count() != content_.rows ||
        names.size() != content_.labels) {
        throw store_.damaged("its datasets do not have the sizes that it states");
    }
    return {std::move(*paths), std::move(*dictionary), std::move(*rows), std::move(matrix), std::move(names)};
}

bits::Segments IndexFile::load_segments(datasets::SegmentNames names, std::uint64_t total,
                                        std::uint64_t count) const {
    return {{total, count}, store_.read_bits(names.marks), store_.read_bits(names.lows)};
}

kmer::Paths IndexFile::load_paths() const {
    return {content_.spec, kmer::Bases(store_.read_bits(datasets::text)),
            load_segments(datasets::path_starts, content_.text_size(), content_.paths)};
}

kmer::Dictionary IndexFile::load_dictionary() const {
    return {kmer::DictionaryShape::choose(content_.spec.k, content_.kmers, content_.text_size()),
            {store_.read_bits(datasets::bucket_bounds), store_.read_bits(datasets::positions)}};
}

std::unique_ptr<const annotation::LabelMatrix> IndexFile::load_matrix() const {
    const annotation::Representation representation = options_.representation();
    std::vector<std::uint32_t> heights;
    for (const PanelSize& panel : store_.read<PanelSize>(datasets::panels)) {
        heights.push_back(narrow<std::uint32_t>(panel.rows));
    }
    annotation::PanelCode code{store_.read_bits(datasets::shape),
                               {store_.read_bits(datasets::marks), store_.read_bits(datasets::lows)}};
    auto panels = std::make_unique<annotation::Panels>(heights, content_.labels, std::move(code),
                                                       representation.loader());
    if (!representation.row_diff) return panels;

    annotation::Successors successors({store_.read_bits(datasets::anchors), store_.read_bits(datasets::turns),
                                       store_.read_bits(datasets::targets)});
    return std::make_unique<annotation::RowDiff>(std::move(panels), std::move(successors), options_.max_path);
}

}  // namespace chromawalk::io
