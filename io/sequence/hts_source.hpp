#pragma once

#include <memory>

#include "chromawalk/io/sequence/alignment_source.hpp"
#include "chromawalk/io/text/line_reader.hpp"

// Alignments as htslib decodes them. The bytes come through our own layers, so pipes, compression and a
// missing end of BGZF are dealt with as for any other file. Both throw in a build without htslib.
namespace chromawalk::io {

/// The header is not needed, and is passed over.
[[nodiscard]] std::unique_ptr<AlignmentSource> open_sam(LineReader lines);

/// `bytes` are decompressed.
[[nodiscard]] std::unique_ptr<AlignmentSource> open_bam_or_cram(ByteStream bytes);

}  // namespace chromawalk::io
