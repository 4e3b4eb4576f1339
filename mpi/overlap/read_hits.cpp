#include "chromawalk/mpi/overlap/read_hits.hpp"

#include <utility>

#include "chromawalk/mpi/runtime/messages.hpp"

namespace chromawalk::mpi {

HitShare read_hits(Job& job, DealtText& text, const overlap::HitRules& rules) {
    HitShare share;
    const auto parse = [&](io::TextBlock block) {
        return io::parse_hits(std::move(block), text.name(), rules, share);
    };
    text.for_each_round(parse, [&](std::vector<io::HitBlock>& parsed) {
        std::vector<io::PafUpdate> own;
        own.reserve(parsed.size());
        std::size_t count = 0;
        for (io::HitBlock& block : parsed) {
            own.push_back(std::move(block.update));
            count += block.hits.size();
        }
        std::vector<overlap::Hit>& hits = share.blocks.emplace_back();
        hits.reserve(count);
        const std::vector<std::vector<io::PafUpdate>> all = all_gather(job.cluster, own);
        for (unsigned rank = 0; rank < all.size(); ++rank) {
            auto block = parsed.begin();
            for (const io::PafUpdate& update : all[rank]) {
                const std::vector<overlap::ReadId> numbers = update.add_to(share, text.name());
                if (rank != job.cluster.rank()) continue;
                block->renumber(numbers);
                hits.insert(hits.end(), block->hits.begin(), block->hits.end());
                ++block;
            }
        }
    });
    return share;
}

}  // namespace chromawalk::mpi
