#pragma once

#include <string>
#include <string_view>

#include "chromawalk/core/index/index.hpp"
#include "chromawalk/io/index/layout.hpp"

namespace chromawalk::io {

/// A stored index. Opening it reads its description only.
class IndexFile {
public:
    explicit IndexFile(const std::string& path);

    [[nodiscard]] const StoreReader& store() const { return store_; }
    [[nodiscard]] const IndexContent& content() const { return content_; }
    [[nodiscard]] const IndexOptions& options() const { return options_; }

    /// The stored bytes of the datasets whose names start with `prefix`.
    [[nodiscard]] std::uint64_t bytes(std::string_view prefix) const;

    /// Verifies each dataset before it is used.
    [[nodiscard]] index::Index load(const Workers& workers) const;

private:
    [[nodiscard]] bits::Segments load_segments(datasets::SegmentNames names, std::uint64_t total,
                                               std::uint64_t count) const;
    [[nodiscard]] kmer::Paths load_paths() const;
    [[nodiscard]] kmer::Dictionary load_dictionary() const;
    [[nodiscard]] std::unique_ptr<const annotation::LabelMatrix> load_matrix() const;

    StoreReader store_;
    IndexContent content_;
    IndexOptions options_;
};

}  // namespace chromawalk::io
