#include "chromawalk/mpi/graph/sliced_text.hpp"

#include <algorithm>
#include <utility>

#include "chromawalk/io/system/readable.hpp"
#include "chromawalk/io/text/line_slices.hpp"

namespace chromawalk::mpi {

SlicedText::SlicedText(Job& job, std::string path, std::size_t block_bytes)
    : job_(job), path_(std::move(path)), block_bytes_(block_bytes) {
    Cluster& cluster = job.cluster;
    const std::optional<io::SeekableFile> seen = cluster.is_root() ? io::inspect_lines(path_) : std::nullopt;
    if (cluster.max(seen ? 1 : 0) == 0) return;
    const io::SeekableFile file{cluster.max(seen ? seen->bytes : 0),
                                cluster.max(seen && seen->is_bgzf ? 1 : 0) != 0};
    // A file may lie on the root's own disk.
    if (cluster.min(io::shared_file_size(path_) == file.bytes ? 1 : 0) != 0) file_ = file;
}

// Rounds start small, while most names are new and adding them is most of the work.
std::optional<std::vector<io::TextBlock>> SlicedText::next_round() {
    constexpr std::uint64_t most_slices_per_thread = 16;
    constexpr std::uint64_t most_slices_per_rank = 512;
    if (!file_ || is_complete()) return std::nullopt;
    Cluster& cluster = job_.cluster;
    job_.progress(next_byte_, file_->bytes);
    slices_per_thread_ = std::min(slices_per_thread_ + 1, most_slices_per_thread);
    const std::uint64_t per_rank = std::min(slices_per_thread_ * job_.workers.count(), most_slices_per_rank);
    const std::uint64_t slice_bytes = divide_up(block_bytes_, file_->expansion());
    const Range round = Range{next_byte_, file_->bytes}.block(0, slice_bytes * per_rank * cluster.size());
    const Range own = cluster.share(round);

    std::vector<std::optional<io::LineSlice>> slices(divide_up(own.size(), slice_bytes));
    job_.workers.for_each(slices.size(), [&](std::size_t task, unsigned) {
        slices[task] = io::read_line_slice(path_, *file_, own.block(task, slice_bytes));
    });
    const bool is_whole = std::ranges::all_of(slices, [](const auto& slice) { return slice.has_value(); });
    if (cluster.min(is_whole ? 1 : 0) == 0) {
        file_.reset();
        return std::nullopt;
    }

    std::uint64_t lines = 0;
    for (const std::optional<io::LineSlice>& slice : slices) lines += slice->lines;
    std::uint64_t line = next_line_ + cluster.exscan(lines).begin;
    std::vector<io::TextBlock> blocks;
    blocks.reserve(slices.size());
    for (std::optional<io::LineSlice>& slice : slices) {
        blocks.push_back({std::move(slice->text), line});
        line += slice->lines;
    }
    next_line_ += cluster.sum(lines);
    next_byte_ = round.end;
    return blocks;
}

}  // namespace chromawalk::mpi
