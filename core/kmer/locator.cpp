#include "chromawalk/core/kmer/locator.hpp"

#include <algorithm>
#include <utility>

#include "chromawalk/core/kmer/minimizers.hpp"

namespace chromawalk::kmer {
namespace {

constexpr std::uint64_t shortcut_count = 1U << 17;
constexpr std::uint64_t place_mask = bits::low_mask(48);

}  // namespace

std::uint64_t Locator::locate(std::string_view letters, std::vector<Hit>& hits) {
    constexpr std::size_t kmers_at_once = 1U << 14;
    std::uint64_t kmers = 0;
    for (std::size_t begin = 0; begin + k_ <= letters.size(); begin += kmers_at_once) {
        encode(letters.substr(begin, kmers_at_once + k_ - 1), codes_);
        for_each_stretch(codes_, k_, [&](std::size_t offset, std::span<const Code> codes) {
            kmers += codes.size() - k_ + 1;
            stretch_.assign(codes);
            if (graph_.paths.is_complete()) {
                number_stretch(begin + offset, hits);
            } else {
                locate_stretch(begin + offset, hits);
            }
        });
    }
    return kmers;
}

void Locator::number_stretch(std::uint64_t offset, std::vector<Hit>& hits) const {
    for (std::uint64_t at = 0; at + k_ <= stretch_.size(); ++at) {
        const auto kmer = stretch_.word<std::uint64_t>(at, k_);
        const NodeId node = graph_.paths.spec().representative(kmer);
        hits.push_back({offset + at, {node, node + 1}, node == kmer ? Strand::forward : Strand::reverse});
    }
}

void Locator::locate_stretch(std::uint64_t offset, std::vector<Hit>& hits) {
    order_mmers(stretch_, m_, orders_);
    bool after_miss = false;
    for (std::uint64_t kmer = 0; kmer + k_ <= stretch_.size();) {
        std::optional<Hit> hit = after_miss || shortcuts_.empty() ? std::nullopt : take_shortcut(kmer);
        if (!hit) hit = look_up(kmer, after_miss);
        after_miss = !hit;
        if (hit) hits.push_back({offset + kmer, hit->nodes, hit->strand});
        kmer += hit ? hit->nodes.size() : 1;
    }
}

std::optional<Hit> Locator::look_up(std::uint64_t kmer, bool after_miss) {
    const std::uint64_t newest = kmer + k_ - m_;
    if (!after_miss || minimizer_ < kmer) {
        take_minimizer(std::ranges::min_element(&orders_[kmer], &orders_[newest] + 1) - orders_.data());
    } else if (orders_[newest] < orders_[minimizer_]) {
        take_minimizer(newest);
    }
    const bool is_sorted = bucket_.size() > DictionaryShape::most_unsorted;
    if (is_sorted) search_sorted_bucket(kmer);

    const std::uint64_t before = minimizer_ - kmer;
    for (const auto [position, strand] : candidates_) {
        const std::uint64_t first =
            strand == Strand::forward ? position - before : position + m_ - 1 + before;
        const std::optional<Hit> hit = follow(kmer, first, strand);
        if (!hit) continue;
        // Long buckets come from sequence that many samples share, and reads cross its junctions again and
        // again.
        if (is_sorted && !after_miss) {
            const std::uint64_t hash = hash_of(kmer);
            shortcuts_.resize(shortcut_count);
            shortcuts_[hash % shortcut_count] =
                (hash & ~place_mask) | first << 1 | (strand == Strand::reverse ? 1 : 0);
        }
        return hit;
    }
    return std::nullopt;
}

std::uint64_t Locator::hash_of(std::uint64_t kmer) const {
    return mix(stretch_.forward(kmer) & bits::low_mask(2 * k_));
}

/// A shortcut is only a guess, which following it verifies.
std::optional<Hit> Locator::take_shortcut(std::uint64_t kmer) const {
    const std::uint64_t hash = hash_of(kmer);
    const std::uint64_t shortcut = shortcuts_[hash % shortcut_count];
    if ((shortcut ^ hash) > place_mask) return std::nullopt;
    return follow(kmer, (shortcut & place_mask) >> 1, shortcut % 2 == 1 ? Strand::reverse : Strand::forward);
}

void Locator::take_minimizer(std::uint64_t at) {
    minimizer_ = at;
    searched_.reset();
    bucket_ = graph_.dictionary->bucket(canonical_mmer(stretch_.forward(at), m_));
    candidates_.clear();
    if (bucket_.size() > DictionaryShape::most_unsorted) return;
    for (std::uint64_t entry = bucket_.begin; entry < bucket_.end; ++entry) {
        graph_.text.prefetch(graph_.dictionary->position(entry));
    }
    for (std::uint64_t entry = bucket_.begin; entry < bucket_.end; ++entry) add_candidate(entry);
}

void Locator::add_candidate(std::uint64_t entry) {
    const std::uint64_t position = graph_.dictionary->position(entry);
    const auto found = graph_.text.word<std::uint64_t>(position, m_);
    const auto wanted = stretch_.word<std::uint64_t>(minimizer_, m_);
    if (found == wanted) {
        candidates_.push_back({position, Strand::forward});
    } else if (graph_.paths.spec().canonical && found == reverse_complement(wanted, m_)) {
        candidates_.push_back({position, Strand::reverse});
    }
}

/// Narrows a long bucket to the entries that agree with the k-mer on the longer side of its minimizer. They
/// lie around the place where the sequence itself would sort. From one k-mer to the next, the left side
/// shrinks, so those entries only gain neighbours; then the right side takes over and grows, so none are
/// gained.
void Locator::search_sorted_bucket(std::uint64_t kmer) {
    const auto before = static_cast<unsigned>(minimizer_ - kmer);
    const unsigned after = k_ - m_ - before;
    const Strand side = after >= before ? Strand::forward : Strand::reverse;
    if (searched_ == Strand::forward) return;

    const std::uint64_t wanted =
        stretch_.read(side == Strand::forward ? minimizer_ : minimizer_ + m_ - 1, side);
    const unsigned half = (wanted & bits::low_mask(2 * m_)) == canonical_mmer(wanted, m_) ? 0 : 1;
    const Range sorted{bucket_.begin + half * (bucket_.size() / 2),
                       bucket_.end - (1 - half) * (bucket_.size() / 2)};
    const auto context_of = [&](std::uint64_t entry) {
        return context(graph_.text, graph_.dictionary->position(entry), m_, half);
    };
    if (std::exchange(searched_, side) != side) {
        agreeing_.begin = agreeing_.end =
            sorted.first_where([&](std::uint64_t entry) { return !context_less(context_of(entry), wanted); });
        candidates_.clear();
    }
    const std::uint64_t known = bits::low_mask(2 * (m_ + std::max(before, after)));
    const auto agrees = [&](std::uint64_t entry) {
        return sorted.contains(entry) && ((context_of(entry) ^ wanted) & known) == 0;
    };
    while (agrees(agreeing_.end)) add_candidate(agreeing_.end++);
    while (agrees(agreeing_.begin - 1)) add_candidate(--agreeing_.begin);
}

std::optional<Hit> Locator::follow(std::uint64_t kmer, std::uint64_t first, Strand strand) const {
    const bool forward = strand == Strand::forward;
    const std::uint64_t text_size = graph_.text.size();
    if (first >= text_size) return std::nullopt;  // also below 0

    const std::uint64_t limit = std::min(stretch_.size() - kmer, forward ? text_size - first : first + 1);
    const std::uint64_t agreeing = agreement(kmer, first, strand, limit);
    if (agreeing < k_) return std::nullopt;

    const Paths::Path path = graph_.paths.at_position(first);
    const std::uint64_t room = forward ? path.text.end - first : first + 1 - path.text.begin;
    if (room < k_) return std::nullopt;  // the bases straddle two paths
    const std::uint64_t length = std::min(agreeing, room);
    const NodeId lowest = path.node_at(forward ? first : first + 1 - length);
    return Hit{kmer, {lowest, lowest + length - k_ + 1}, strand};
}

/// How many of the `limit` bases from `at` on agree with the text read from `position`.
std::uint64_t Locator::agreement(std::uint64_t at, std::uint64_t position, Strand strand,
                                 std::uint64_t limit) const {
    for (std::uint64_t length = 0; length < limit; length += 32) {
        const std::uint64_t next = strand == Strand::forward ? position + length : position - length;
        const std::uint64_t differing = stretch_.forward(at + length) ^ graph_.text.read(next, strand);
        if (differing != 0) return std::min(limit, length + bits::trailing_zeros(differing) / 2);
    }
    return limit;
}

}  // namespace chromawalk::kmer
