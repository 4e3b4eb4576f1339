#include "chromawalk/core/kmer/hit.hpp"

#include <algorithm>

#include "chromawalk/core/narrow.hpp"

namespace chromawalk::kmer {

std::span<Hit> join(std::span<Hit> hits) {
    if (hits.size() < 2) return hits;
    std::ranges::sort(hits, {}, &Hit::position);
    std::size_t last = 0;
    for (Hit hit : hits.subspan(1)) {
        Hit& before = hits[last];
        if (hit.end() <= before.end()) continue;
        const bool forward = hit.strand == Strand::forward;
        if (hit.position < before.end()) {
            const auto shared = static_cast<std::uint16_t>(before.end() - hit.position);
            hit = {hit.lowest + (forward ? shared : 0), before.end(),
                   static_cast<std::uint16_t>(hit.kmers - shared), hit.strand};
        }
        if (hit.position == before.end() && hit.strand == before.strand &&
            (forward ? hit.lowest == before.nodes().end : hit.nodes().end == before.lowest)) {
            before.lowest = std::min(before.lowest, hit.lowest);
            before.kmers = static_cast<std::uint16_t>(before.kmers + hit.kmers);
        } else {
            hits[++last] = hit;
        }
    }
    return hits.first(last + 1);
}

void add_windows(std::string_view sequence, unsigned k, std::vector<Window>& windows) {
    std::size_t begin = 0;
    do {
        windows.push_back({sequence.substr(begin, Window::most_kmers + k - 1), narrow<std::uint32_t>(begin)});
        begin += Window::most_kmers;
    } while (begin + k <= sequence.size());
}

void WindowHits::append(const WindowHits& other) {
    for (const std::size_t end : std::span(other.ends).subspan(1)) ends.push_back(hits.size() + end);
    hits.insert(hits.end(), other.hits.begin(), other.hits.end());
    kmers.insert(kmers.end(), other.kmers.begin(), other.kmers.end());
}

}  // namespace chromawalk::kmer
