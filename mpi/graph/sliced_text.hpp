#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "chromawalk/io/text/slice_text.hpp"
#include "chromawalk/io/text/text_block.hpp"
#include "chromawalk/mpi/runtime/job.hpp"

namespace chromawalk::mpi {

/// A plain or bgzip text, of which all threads of all ranks read slices of their own, in rounds.
class SlicedText {
public:
    /// Collective. Any other input, and a file that some rank does not see, has no rounds.
    SlicedText(Job& job, std::string path, std::size_t block_bytes);

    /// Collective. This rank's blocks, which may be none; a lower rank has the earlier ones. Nothing at the
    /// end, and from the round on in which a slice cannot be read alone.
    [[nodiscard]] std::optional<std::vector<io::TextBlock>> next_round();

    /// Whether the rounds have held all of the text.
    [[nodiscard]] bool is_complete() const { return file_ && next_byte_ == file_->bytes; }

    /// The first line that no round has held.
    [[nodiscard]] std::uint64_t next_line() const { return next_line_; }

private:
    Job& job_;
    std::string path_;
    std::size_t block_bytes_;
    std::optional<io::SeekableFile> file_;
    std::uint64_t next_byte_ = 0;
    std::uint64_t next_line_ = 1;
    std::uint64_t slices_per_thread_ = 0;
};

}  // namespace chromawalk::mpi
