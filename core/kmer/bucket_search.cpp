#include "chromawalk/core/kmer/bucket_search.hpp"

#include <algorithm>

#include "chromawalk/core/error.hpp"

namespace chromawalk::kmer {
namespace {

/// How many of `limit` bases agree, given the exclusive or of the 32 from each offset on.
template <class Differing>
std::uint64_t agreement(std::uint64_t limit, Differing differing) {
    for (std::uint64_t length = 0; length < limit; length += 32) {
        const std::uint64_t word = differing(length);
        if (word != 0) return std::min(limit, length + bits::trailing_zeros(word) / 2);
    }
    return limit;
}

}  // namespace

const PathBlock& BucketSearch::block_at(std::uint64_t position) const {
    if (position + m_ > text_size_) [[unlikely]]
        throw Inconsistent("an entry of the dictionary points past the text");
    return text_.at(position);
}

void BucketSearch::prefetch(const Bucket& bucket) const {
    if (bucket.is_sorted()) return;
    for (std::uint64_t entry = 0; entry < bucket.size(); ++entry) {
        const std::uint64_t position = bucket[entry];
        const PathBlock& block = block_at(position);
        block.bases.prefetch(position - block.around().begin);
        block.paths.prefetch(position);
    }
}

std::optional<Hit> BucketSearch::follow(const Bases& sequence, SuperKmer wanted,
                                        std::uint64_t position) const {
    const PathBlock& block = block_at(position);
    const Bases& text = block.bases;
    const std::uint64_t offset = block.around().begin;
    const std::uint64_t at = wanted.minimizer;
    const auto found = text.word<std::uint64_t>(position - offset, m_);
    const auto minimizer = sequence.word<std::uint64_t>(at, m_);
    const bool forward = found == minimizer;
    if (!forward && (!spec_.canonical || found != reverse_complement(minimizer, m_))) return std::nullopt;

    // The text has base `at` at `origin`. The match has `left` bases before that, and `right` from it on.
    const std::uint64_t origin = position - offset + (forward ? 0 : m_ - 1);
    const auto room_left = [&](Range within) {
        return forward ? origin - within.begin : within.end - 1 - origin;
    };
    const auto room_right = [&](Range within) { return within.size() - room_left(within); };
    const Range all{0, text.size()};
    std::uint64_t left = agreement(std::min(at - wanted.begin, room_left(all)), [&](std::uint64_t past) {
        return sequence.backward(at - 1 - past) ^
               (forward ? text.backward(origin - 1 - past) : text.forward(origin + 1 + past));
    });
    if (at - left >= wanted.end) return std::nullopt;
    std::uint64_t right = agreement(std::min(sequence.size() - at, room_right(all)), [&](std::uint64_t past) {
        return sequence.forward(at + past) ^
               (forward ? text.forward(origin + past) : text.backward(origin - past));
    });
    if (left + right < spec_.k) return std::nullopt;

    const std::uint64_t path = block.paths.find(offset + origin);
    const Range on_path{block.paths[path].begin - offset, block.paths[path].end - offset};
    left = std::min(left, room_left(on_path));
    right = std::min(right, room_right(on_path));
    if (left + right < spec_.k || at - left >= wanted.end) return std::nullopt;
    const std::uint64_t lowest = offset + (forward ? origin - left : origin + 1 - right);
    return Hit{lowest - (spec_.k - 1) * path, static_cast<std::uint32_t>(at - left),
               static_cast<std::uint16_t>(left + right - spec_.k + 1),
               forward ? Strand::forward : Strand::reverse};
}

std::optional<std::uint64_t> BucketSearch::search(const Bases& sequence, SuperKmer wanted,
                                                  const Bucket& bucket, std::vector<Hit>& hits) const {
    if (bucket.is_sorted()) return search_sorted(sequence, wanted, bucket, hits);
    for (std::uint64_t entry = 0; entry < bucket.size(); ++entry) {
        const std::optional<Hit> hit = follow(sequence, wanted, bucket[entry]);
        if (!hit) continue;
        hits.push_back(*hit);
        if (places_ == Places::first && hit->position == wanted.begin && hit->end() >= wanted.end) break;
    }
    return std::nullopt;
}

/// Tries the entries that agree with a k-mer on the longer side of its minimizer. They lie around the place
/// where the sequence itself would sort, so those tried for one k-mer need not be tried for the next.
std::optional<std::uint64_t> BucketSearch::search_sorted(const Bases& sequence, SuperKmer wanted,
                                                         const Bucket& bucket, std::vector<Hit>& hits) const {
    std::optional<std::uint64_t> of_first;
    std::uint64_t settled = 0;  // a bit for each k-mer of `wanted` that needs no further search
    std::optional<Strand> searched;
    Range tried;
    for (std::uint32_t kmer = wanted.begin; kmer < wanted.end; ++kmer) {
        const auto is_open = [&] { return (settled >> (kmer - wanted.begin) & 1) == 0; };
        if (!is_open()) continue;
        const unsigned before = wanted.minimizer - kmer;
        const unsigned after = spec_.k - m_ - before;
        const Strand side = after >= before ? Strand::forward : Strand::reverse;
        const std::uint64_t own =
            sequence.read(side == Strand::forward ? wanted.minimizer : wanted.minimizer + m_ - 1, side);
        const unsigned half = (own & bits::low_mask(2 * m_)) == canonical_mmer(own, m_) ? 0 : 1;
        const Range sorted = Range{0, bucket.size()}.block(half, bucket.size() / 2);
        const auto context_of = [&](std::uint64_t entry) {
            const std::uint64_t position = bucket[entry];
            const PathBlock& block = block_at(position);
            return context(block.bases, position - block.around().begin, m_, half);
        };
        if (std::exchange(searched, side) != side) {
            tried.begin = tried.end = sorted.first_where(
                [&](std::uint64_t entry) { return !context_less(context_of(entry), own); });
        }
        const std::uint64_t known = bits::low_mask(2 * (m_ + std::max(before, after)));
        const auto try_entry = [&](std::uint64_t entry) {
            if (!sorted.contains(entry) || ((context_of(entry) ^ own) & known) != 0) return false;
            const std::optional<Hit> hit = follow(sequence, wanted, bucket[entry]);
            if (!hit) return true;
            hits.push_back(*hit);
            if (hit->position == wanted.begin) of_first = bucket[entry];
            if (places_ == Places::first)
                settled |= bits::low_mask(hit->kmers) << (hit->position - wanted.begin);
            return true;
        };
        for (bool up = true, down = true; (up || down) && is_open();) {
            if (up && (up = try_entry(tried.end))) ++tried.end;
            if (down && is_open() && (down = try_entry(tried.begin - 1))) --tried.begin;
        }
    }
    return of_first;
}

}  // namespace chromawalk::kmer
