#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "chromawalk/core/index/index.hpp"
#include "chromawalk/io/index/layout.hpp"

namespace chromawalk::io {

/// An amount of memory for each part of an index.
struct IndexBytes {
    static constexpr std::uint64_t unlimited = std::uint64_t{1} << 60;

    [[nodiscard]] std::uint64_t graph() const { return text + dictionary; }
    [[nodiscard]] std::uint64_t annotation() const { return rows + successors + panels; }

    std::uint64_t text = unlimited;
    std::uint64_t dictionary = unlimited;
    std::uint64_t rows = unlimited;
    std::uint64_t successors = unlimited;
    std::uint64_t panels = unlimited;
};

/// A stored index. Opening it reads its description only.
class IndexFile {
public:
    explicit IndexFile(const std::string& path);

    /// For a work file that has all that an index has.
    explicit IndexFile(StoreReader store);

    [[nodiscard]] const StoreReader& store() const { return store_; }
    [[nodiscard]] const IndexContent& content() const { return content_; }
    [[nodiscard]] const IndexOptions& options() const { return options_; }
    [[nodiscard]] const IndexLayers& layers() const { return layers_; }

    /// The stored bytes of the datasets whose names start with `prefix`.
    [[nodiscard]] std::uint64_t bytes(std::string_view prefix) const;

    /// Reads and verifies all of it, and rebuilds what a compact index leaves out.
    [[nodiscard]] index::Index load(const Workers& workers) const;

    /// An index without names that reads and verifies its blocks as they are needed, and keeps `limits` of
    /// them. The dictionary of a compact one must be built before it is used.
    [[nodiscard]] index::Index open(const IndexBytes& limits = {}) const;

    [[nodiscard]] bool is_compact() const { return !content_.complete && !store_.has(datasets::positions); }
    [[nodiscard]] std::vector<std::string> load_names() const;
    [[nodiscard]] std::vector<PanelSize> load_panel_sizes() const;

    /// The least count of each label.
    [[nodiscard]] std::vector<std::uint16_t> load_min_counts() const;

    /// By its name as it is, or as a table has it. Throws if there is none.
    [[nodiscard]] annotation::Label find_label(const std::string& name) const;

    /// The first node of each of `rows`; the number of nodes for the row past the last.
    [[nodiscard]] std::vector<kmer::NodeId> first_nodes(std::span<const annotation::RowId> rows) const;

    /// About the memory of all its blocks.
    [[nodiscard]] IndexBytes loaded_bytes() const;

    /// About the memory of the blocks that so many threads need at a time to go through it in order.
    [[nodiscard]] IndexBytes sweep_bytes(unsigned threads) const;

    /// About the memory that it takes beside its blocks: of an open index, and of load_names().
    [[nodiscard]] std::uint64_t table_bytes() const;
    [[nodiscard]] std::uint64_t name_bytes() const;

    /// For a message that says what takes so much memory.
    [[nodiscard]] std::string describe() const;

private:
    [[nodiscard]] kmer::Graph open_graph(const IndexBytes& limits) const;
    [[nodiscard]] annotation::LabelMatrix open_labels(const IndexBytes& limits) const;
    [[nodiscard]] std::uint64_t bits_of(std::string_view name) const;

    StoreReader store_;
    IndexContent content_;
    IndexOptions options_;
    IndexLayers layers_;
};

}  // namespace chromawalk::io
