#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "chromawalk/core/annotation/representation.hpp"
#include "chromawalk/core/kmer/graph.hpp"
#include "chromawalk/io/store/store_reader.hpp"

// The index file, as docs/index-format.md describes it. Work files use the same names for the same things.
namespace chromawalk::io {

/// Version 2 has layers or a least count for each label, which a reader of version 1 would lose in a merge.
/// Other indexes are written as version 1.
inline constexpr Format index_format{"chromawalk-index", 2, true};
inline constexpr Format plain_index_format{index_format.name, 1, true};

namespace datasets {

/// The two halves of an Elias-Fano code.
struct SegmentNames {
    std::string_view marks;
    std::string_view lows;
};

/// The codes of some blocks, and where each starts.
struct CodedNames {
    std::string_view codes;
    std::string_view starts;
};

inline constexpr std::string_view text = "graph/text";
inline constexpr SegmentNames path_starts{"graph/path_marks", "graph/path_lows"};
inline constexpr std::string_view bucket_bounds = "graph/bucket_bounds";
inline constexpr std::string_view positions = "graph/positions";

inline constexpr SegmentNames row_starts{"annotation/row_marks", "annotation/row_lows"};
inline constexpr std::string_view anchors = "annotation/anchors";
inline constexpr std::string_view turns = "annotation/turns";
inline constexpr std::string_view targets = "annotation/targets";
inline constexpr std::string_view panels = "annotation/panels";
inline constexpr std::string_view shape = "annotation/shape";
inline constexpr std::string_view marks = "annotation/marks";
inline constexpr std::string_view lows = "annotation/lows";

inline constexpr std::string_view label_names = "labels/names";
inline constexpr std::string_view inputs = "labels/inputs";
inline constexpr std::string_view min_counts = "labels/min_counts";

inline constexpr CodedNames counts{"counts/tile_codes", "counts/tile_starts"};
inline constexpr CodedNames records{"coordinates/record_codes", "coordinates/record_starts"};
inline constexpr CodedNames ways{"coordinates/way_codes", "coordinates/way_starts"};
inline constexpr CodedNames postings{"coordinates/posting_codes", "coordinates/posting_starts"};

}  // namespace datasets

/// An entry of datasets::panels: a panel's rows, and the bits that it takes in each of three datasets.
struct PanelSize {
    [[nodiscard]] std::uint64_t loaded_bytes() const {
        return annotation::Panels::bytes_for(shape, marks, lows);
    }

    std::uint64_t rows;
    std::uint64_t shape;
    std::uint64_t marks;
    std::uint64_t lows;
};

/// What an index holds, whatever its representation.
struct IndexContent {
    kmer::KmerSpec spec;
    bool complete = false;    // whether all 4^k k-mers are nodes
    std::uint64_t kmers = 0;  // those with a label
    std::uint64_t paths = 0;
    std::uint64_t rows = 0;
    annotation::Label labels = 0;
    std::uint64_t relations = 0;
    std::uint64_t digest = 0;

    [[nodiscard]] std::uint64_t nodes() const { return complete ? std::uint64_t{1} << (2 * spec.k) : kmers; }
    [[nodiscard]] std::uint64_t text_size() const { return complete ? 0 : kmers + paths * (spec.k - 1); }
    [[nodiscard]] kmer::DictionaryShape dictionary_shape() const {
        return kmer::DictionaryShape::choose(spec.k, kmers, text_size());
    }

    [[nodiscard]] static IndexContent read(const StoreReader& file);
    [[nodiscard]] Attributes attributes() const;
};

/// The options that shape an index. The defaults are those of `build`.
struct IndexOptions {
    /// As `min_count`: each label has its own.
    static constexpr std::uint64_t automatic = 0;
    static constexpr std::uint64_t most_min_count = 65535;

    std::string annotation{annotation::Representation::all().front().name};
    std::string successor = "cheapest";
    std::string linkage = "greedy";
    std::string label_by = "file";
    std::uint64_t max_path = 100;
    std::uint64_t max_arity = 32;
    std::uint64_t sample_rows = 1'000'000;
    std::uint64_t min_count = 1;
    std::uint64_t seed = 1;

    [[nodiscard]] annotation::Representation representation() const {
        return annotation::Representation::named(annotation);
    }

    [[nodiscard]] static IndexOptions read(const StoreReader& file);
    [[nodiscard]] Attributes attributes() const;
};

/// What an index holds beside its (k-mer, label) pairs.
struct IndexLayers {
    bool has_counts = false;
    bool has_header_counts = false;  // whether its last inputs were read so
    std::uint64_t count_error = 0;   // in millionths
    std::uint64_t count_sum = 0;

    bool has_coordinates = false;
    std::uint64_t records = 0;
    std::uint64_t letters = 0;

    [[nodiscard]] bool any() const { return has_counts || has_coordinates; }

    [[nodiscard]] static IndexLayers read(const StoreReader& file);
    [[nodiscard]] Attributes attributes() const;
};

}  // namespace chromawalk::io
