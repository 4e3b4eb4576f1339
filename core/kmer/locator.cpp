#include "chromawalk/core/kmer/locator.hpp"

#include <algorithm>

#include "chromawalk/core/cache_line.hpp"

namespace chromawalk::kmer {

void Locator::locate(std::span<const Window> windows, WindowHits& out) {
    next_window_ = 0;
    results_.resize(windows.size());
    hits_.clear();
    std::vector<Interleaved> running;
    for (Lane& lane : lanes_) running.push_back(run(lane, windows));
    Interleaved::run(running);
    for (const Result& result : results_)
        out.add(std::span(hits_).subspan(result.hits.begin, result.hits.size()), result.kmers);
}

Interleaved Locator::run(Lane& lane, std::span<const Window> windows) {
    const unsigned k = graph_.spec.k;
    const unsigned m = graph_.shape.m;
    while (next_window_ < windows.size()) {
        const std::size_t window = next_window_++;
        encode(windows[window].letters, lane.codes);
        lane.hits.clear();
        std::uint32_t valid = 0;
        for (Range stretch; !(stretch = next_stretch(lane.codes, k, stretch.end)).empty();) {
            const auto kmers = static_cast<std::uint32_t>(stretch.size() - k + 1);
            const std::size_t earlier = lane.hits.size();
            lane.stretch.assign(std::span(lane.codes).subspan(stretch.begin, stretch.size()));
            graph_.complete ? number_kmers(lane) : order_mmers(lane.stretch, m, lane.orders);

            // `matched` is the end of the last hit; `next` is the first k-mer that is still to be looked up.
            for (std::uint32_t next = graph_.complete ? kmers : 0, matched = 0; next < kmers;) {
                const SuperKmer wanted = super_kmer_at(lane.orders, k - m + 1, next);
                const std::size_t known = lane.hits.size();
                const std::uint64_t number =
                    graph_.shape.bucket_of(canonical_mmer(lane.stretch.forward(wanted.minimizer), m));
                const Dictionary& dictionary = graph_.dictionary.at(number);
                dictionary.prefetch(number);
                co_await Interleaved::pause;
                const Bucket bucket = dictionary.bucket(number);
                const bool is_junction = bucket.is_sorted() && next == matched;
                if (bucket.size() > 0) {
                    is_junction ? prefetch_line(&shortcut_of(lane, wanted)) : bucket.prefetch();
                    co_await Interleaved::pause;
                    search_.prefetch(bucket);
                    co_await Interleaved::pause;
                }
                if (!is_junction || !take_shortcut(lane, wanted)) {
                    const auto position = search_.search(lane.stretch, wanted, bucket, lane.hits);
                    if (position && is_junction) shortcut_of(lane, wanted) = *position;
                    next = wanted.end;
                }
                for (const Hit& hit : std::span(lane.hits).subspan(known))
                    matched = std::max(matched, hit.end());
                next = std::max(next, matched);
            }
            for (Hit& hit : std::span(lane.hits).subspan(earlier))
                hit.position += windows[window].position + static_cast<std::uint32_t>(stretch.begin);
            valid += kmers;
        }
        const std::size_t first = hits_.size();
        for (const Hit& hit : join(lane.hits)) hits_.push_back(hit);
        results_[window] = {{first, hits_.size()}, valid};
    }
}

void Locator::number_kmers(Lane& lane) const {
    for (std::uint32_t at = 0; at + graph_.spec.k <= lane.stretch.size(); ++at) {
        const auto kmer = lane.stretch.word<std::uint64_t>(at, graph_.spec.k);
        const NodeId node = graph_.spec.representative(kmer);
        lane.hits.push_back({node, at, 1, node == kmer ? Strand::forward : Strand::reverse});
    }
}

/// Sorted buckets come from sequence that many samples share, and reads cross its junctions again and again.
std::uint64_t& Locator::shortcut_of(const Lane& lane, SuperKmer wanted) {
    constexpr std::size_t count = 1U << 17;
    if (shortcuts_.empty()) shortcuts_.resize(count);
    return shortcuts_[mix(lane.stretch.forward(wanted.begin) & bits::low_mask(2 * graph_.spec.k)) % count];
}

/// A shortcut is only a guess, which following it verifies.
bool Locator::take_shortcut(Lane& lane, SuperKmer wanted) {
    const std::optional<Hit> hit = search_.follow(lane.stretch, wanted, shortcut_of(lane, wanted));
    if (!hit || hit->position != wanted.begin) return false;
    lane.hits.push_back(*hit);
    return true;
}

void locate(std::span<const Window> windows, std::span<Locator> locators, const Workers& workers,
            WindowHits& out) {
    const std::size_t task_windows =
        std::clamp<std::size_t>(windows.size() / (16 * workers.count()), 16, 512);
    std::vector<WindowHits> parts(divide_up(windows.size(), task_windows));
    workers.for_each(parts.size(), [&](std::size_t task, unsigned worker) {
        const Range own = Range{0, windows.size()}.block(task, task_windows);
        locators[worker].locate(windows.subspan(own.begin, own.size()), parts[task]);
    });
    for (const WindowHits& part : parts) out.append(part);
}

}  // namespace chromawalk::kmer
