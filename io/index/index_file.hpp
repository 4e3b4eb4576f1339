#pragma once

#include <memory>
#include <string>
#include <string_view>
#include <vector>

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

    /// Verifies each dataset before it is used, and rebuilds what a compact index leaves out.
    [[nodiscard]] index::Index load(const Workers& workers) const;

    // The parts of an index, for those who cannot hold it all.
    [[nodiscard]] kmer::Paths load_paths() const;
    [[nodiscard]] bits::Segments load_rows() const;
    [[nodiscard]] std::vector<std::string> load_names() const;

    /// The labels of the rows, stored in `panels` as the representation has it.
    [[nodiscard]] std::unique_ptr<const annotation::LabelMatrix> undo_differences(
        std::unique_ptr<const annotation::LabelMatrix> panels) const;

private:
    [[nodiscard]] std::unique_ptr<const annotation::LabelMatrix> load_panels() const;

    StoreReader store_;
    IndexContent content_;
    IndexOptions options_;
};

}  // namespace chromawalk::io
