#include "chromawalk/mpi/store/coded_pieces.hpp"

#include <algorithm>
#include <functional>
#include <vector>

namespace chromawalk::mpi {

void CodedPieces::add(std::uint64_t key, const bits::CodedBlocks& blocks) {
    std::vector<std::uint64_t> sizes(blocks.starts.size() - 1);
    std::transform(blocks.starts.begin() + 1, blocks.starts.end(), blocks.starts.begin(), sizes.begin(),
                   std::minus{});
    sizes_.add(key, sizes);
    codes_.add(key, blocks.code);
}

void CodedPieces::write(SharedFile& file, std::string_view codes_name, std::string_view starts_name) {
    const Range own = job_.cluster.exscan(codes_.bits());
    const unsigned width = bits::width_below(job_.cluster.max(own.end) + 1);
    Pieces starts(job_);
    if (job_.cluster.is_root()) starts.add(0, bits::BitString(width));
    std::uint64_t end = own.begin;
    sizes_.drain([&](const bits::BitString& sizes) {
        bits::BitString ends;
        for (const std::uint64_t size : sizes.words()) ends.append(end += size, width);
        starts.add(0, ends);
    });
    file.add(codes_name, codes_);
    file.add(starts_name, starts);
}

}  // namespace chromawalk::mpi
