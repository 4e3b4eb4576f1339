#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "chromawalk/core/range.hpp"
#include "chromawalk/io/sequence/reads.hpp"

namespace chromawalk::io {

/// A FASTA or FASTQ file that can be read from any byte on: plain, or compressed by bgzip.
struct SliceableFile {
    /// Nothing for pipes, other compressions and SAM, and unless it starts with a record.
    [[nodiscard]] static std::optional<SliceableFile> inspect(const std::string& path);

    /// About the bytes of text for each of the file.
    [[nodiscard]] std::uint64_t expansion() const { return is_bgzf ? 4 : 1; }

    /// The reads of a slice of the file's bytes. The slices of a file have each of its reads once, if each
    /// gives a result. Where a slice starts is a guess, which the slice before it verifies.
    ///
    /// Nothing if the guess was wrong, the text has a fault, a read has more than about `longest` letters, or
    /// the reads take far more memory than the slice has bytes. The file must then be read from its start,
    /// which also gives a fault its line.
    [[nodiscard]] std::optional<Reads> read(const std::string& path, Range slice, std::size_t longest) const;

    std::uint64_t bytes = 0;
    bool is_bgzf = false;
    char mark = 0;  // of a header
};

}  // namespace chromawalk::io
