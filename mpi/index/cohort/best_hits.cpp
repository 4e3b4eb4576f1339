#include "chromawalk/mpi/index/cohort/best_hits.hpp"

#include <iterator>
#include <string>

#include "chromawalk/mpi/runtime/collectives.hpp"

namespace chromawalk::mpi {

void BestHits::add(const Rank& rank, const io::Association& association, std::string_view sequence,
                   std::uint64_t kmers) {
    if (hits_.size() < most_hits || rank <= hits_.rbegin()->first)
        add(rank, {association, 1, kmers, std::string(sequence)});
}

void BestHits::add(const Rank& rank, const io::Hit& hit) {
    io::Hit& kept = hits_[rank];
    kept.association = hit.association;
    kept.sequences += hit.sequences;
    kept.kmers += hit.kmers;
    if (hit.longest.size() != kept.longest.size() ? hit.longest.size() > kept.longest.size()
                                                  : hit.longest < kept.longest)
        kept.longest = hit.longest;
    if (hits_.size() > most_hits) hits_.erase(std::prev(hits_.end()));
}

void BestHits::add(const BestHits& other) {
    for (const auto& [rank, hit] : other.hits_) add(rank, hit);
}

std::vector<io::Hit> BestHits::gather(Cluster& cluster) const {
    struct Head {
        Rank rank;
        io::Association association;
        std::uint64_t sequences;
        std::uint64_t kmers;
        std::uint64_t letters;
    };
    std::vector<Head> heads;
    std::vector<char> letters;
    for (const auto& [rank, hit] : hits_) {
        heads.push_back({rank, hit.association, hit.sequences, hit.kmers, hit.longest.size()});
        letters.insert(letters.end(), hit.longest.begin(), hit.longest.end());
    }
    heads = gatherv(cluster, heads);
    letters = gatherv(cluster, letters);

    BestHits all;
    for (const char* next = letters.data(); const Head& head : heads) {
        all.add(head.rank, {head.association, head.sequences, head.kmers, std::string(next, head.letters)});
        next += head.letters;
    }
    std::vector<io::Hit> best;
    best.reserve(all.hits_.size());
    for (const auto& [rank, hit] : all.hits_) best.push_back(hit);
    return best;
}

}  // namespace chromawalk::mpi
