#include "chromawalk/core/kmer/node_map.hpp"

#include "chromawalk/core/kmer/palindromes.hpp"

namespace chromawalk::kmer {

void NodeMap::add(const Run& run) {
    first_runs_.resize(divide_up(run.hit.end(), stride), static_cast<std::uint32_t>(runs_.size()));
    runs_.push_back(run);
}

void NodeMap::add(KmerSpec spec, const Window& window, std::span<const Hit> hits) {
    for (const Hit& hit : hits) {
        Hit in_window = hit;
        in_window.position -= window.position;
        std::uint32_t next = hit.position;
        for_each_palindrome(spec, window.letters, in_window, [&](std::uint32_t at) {
            at += window.position;
            if (at > next) add({hit.part({next, at}), false});
            next = at + 1;
            add({hit.part({at, next}), true});
        });
        if (next < hit.end()) add({hit.part({next, hit.end()}), false});
    }
}

}  // namespace chromawalk::kmer
