#include "chromawalk/mpi/store/dealt_text.hpp"

#include <algorithm>

#include "chromawalk/io/overlap/gfa.hpp"
#include "chromawalk/mpi/runtime/messages.hpp"

namespace chromawalk::mpi {

DealtText::DealtText(Job& job, const std::string& path, std::size_t block_bytes)
    : job_(job), block_bytes_(block_bytes) {
    constexpr std::size_t head_bytes = 1U << 16;
    if (job.cluster.is_root()) {
        name_ = lines_.emplace(path).name();
        io::recode(ahead_.emplace_back(io::read_block(*lines_, head_bytes, io::is_overlap_record)), name_);
    }
    name_ = job.cluster.broadcast(name_);
    head_ = job.cluster.broadcast(lines_ ? ahead_.front().text : "");
}

// Rounds start small, while most names are new and adding them is most of the work.
void DealtText::read_ahead() {
    constexpr std::size_t most_blocks_per_thread = 16;
    constexpr std::size_t most_blocks = 1024;
    blocks_per_thread_ = std::min(blocks_per_thread_ + 1, most_blocks_per_thread);
    const std::size_t threads = std::size_t{job_.cluster.size()} * job_.workers.count();
    // Counted in bytes, since a block with a long line is larger than was asked for.
    const std::size_t most_bytes = std::min(blocks_per_thread_ * threads, most_blocks) * block_bytes_;
    for (std::size_t bytes = 0; lines_ && bytes < most_bytes;) {
        io::TextBlock block = io::read_block(*lines_, block_bytes_, io::is_overlap_record);
        if (block.text.empty()) break;
        bytes += block.text.size() < 2 * block_bytes_ ? block_bytes_ : block.text.size();
        ahead_.push_back(std::move(block));
    }
}

DealtText::Blocks DealtText::deal() {
    Blocks all = std::exchange(ahead_, {});
    if (job_.cluster.size() == 1) return all;
    std::vector<std::string> outgoing(job_.cluster.size());
    for (unsigned rank = 0; lines_ && rank < outgoing.size(); ++rank) {
        const Range part = Range{0, all.size()}.part(rank, outgoing.size());
        const auto first = std::make_move_iterator(all.begin());
        outgoing[rank] = pack(Blocks(first + part.begin, first + part.end));
    }
    return unpack<Blocks>(std::move(job_.cluster.all_to_all(std::move(outgoing)).front()));
}

}  // namespace chromawalk::mpi
