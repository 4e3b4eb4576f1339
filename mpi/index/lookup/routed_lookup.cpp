#include "chromawalk/mpi/index/lookup/routed_lookup.hpp"

#include <algorithm>
#include <cstring>

#include "chromawalk/core/radix_sort.hpp"

namespace chromawalk::mpi {
namespace {

template <class T>
void append_words(std::span<const T> values, std::vector<std::uint32_t>& words) {
    words.resize(words.size() + values.size_bytes() / sizeof(std::uint32_t));
    std::ranges::copy(std::as_bytes(values),
                      std::as_writable_bytes(std::span(words)).end() - values.size_bytes());
}

}  // namespace

RoutedLookup::RoutedLookup(Job& job, const kmer::Graph& graph, std::uint64_t turns,
                           kmer::BucketSearch::Places places)
    : job_(job),
      graph_(graph),
      places_(places),
      turns_(turns),
      sections_(
          {turns * job.cluster.size(), 0}, [&graph](Range) { return Section{graph.text.empty_copy()}; }, 1) {}

Range RoutedLookup::own_buckets(const Cluster& cluster, const kmer::Graph& graph) {
    const Range keys = cluster.share({0, graph.shape.buckets << salt_bits});
    return {keys.begin >> salt_bits, divide_up(keys.end, 1U << salt_bits)};
}

std::uint64_t RoutedLookup::bytes_held() const {
    return graph_.dictionary.bytes() + sections_.pin((job_.cluster.rank() + 1) * turns_ - 1)->text.bytes();
}

void RoutedLookup::start(std::span<const kmer::Window> windows) {
    Cluster& cluster = job_.cluster;
    slices_.reset();
    found_.reset();
    const std::uint64_t each = cluster.max(windows.size() + 1);
    windows_ = {cluster.rank() * each, cluster.rank() * each + windows.size()};
    std::uint64_t letters = 0;
    for (const kmer::Window& window : windows) letters += window.letters.size();
    const std::uint64_t expected = 2 * cluster.sum(letters) / (graph_.spec.k - graph_.shape.m + 2);

    Shuffle<SuperKmer> super_kmers(
        job_, Sharding(job_, graph_.shape.buckets << salt_bits, expected * sizeof(SuperKmer)));
    split(windows, super_kmers);

    ParcelShuffle routed(
        job_, Sharding(job_, sections_.blocking().total << salt_bits, 2 * expected * sizeof(SuperKmer)));
    Slices(job_, {&super_kmers}, 3).consume([&](const Slice& slice, unsigned worker) {
        route(super_kmers.read(slice), worker, routed);
    });

    found_.emplace(job_, Sharding(job_, cluster.size() * each, expected * sizeof(FoundHit)));
    Slices(job_, {&routed}, 3).consume([&](const Slice& slice, unsigned worker) {
        compare(routed.read(slice), worker);
    });
    slices_.emplace(job_, std::vector<Shards*>{&*found_}, 4);
    next_slice_ = 0;
}

void RoutedLookup::split(std::span<const kmer::Window> windows, Shuffle<SuperKmer>& out) {
    constexpr std::size_t task_windows = 256;
    const unsigned k = graph_.spec.k;
    const unsigned m = graph_.shape.m;
    kmers_.assign(windows.size(), 0);
    job_.workers.for_each(divide_up(windows.size(), task_windows), [&](std::size_t task, unsigned worker) {
        std::vector<kmer::Code> codes;
        kmer::Bases bases;
        std::vector<std::uint32_t> orders;
        const Range own = Range{0, windows.size()}.block(task, task_windows);
        for (std::size_t window = own.begin; window < own.end; ++window) {
            kmer::encode(windows[window].letters, codes);
            kmer::for_each_stretch(codes, k, [&](std::size_t offset, std::span<const kmer::Code> stretch) {
                bases.assign(stretch);
                kmer::order_mmers(bases, m, orders);
                for (kmer::SuperKmer found{}; found.end + k <= stretch.size();) {
                    found = kmer::super_kmer_at(orders, k - m + 1, found.end);
                    SuperKmer sent{
                        0,
                        windows_.begin + window,
                        {},
                        static_cast<std::uint32_t>(windows[window].position + offset + found.begin),
                        static_cast<std::uint16_t>(found.end - found.begin + k - 1),
                        static_cast<std::uint16_t>(found.minimizer - found.begin)};
                    for (unsigned at = 0; at < sent.length; at += 32)
                        sent.bases[at / 32] = bases.forward(found.begin + at);
                    const auto bucket =
                        graph_.shape.bucket_of(kmer::canonical_mmer(bases.forward(found.minimizer), m));
                    sent.salted_bucket =
                        bucket << salt_bits | mix(sent.window, sent.position) >> (64 - salt_bits);
                    out.push(worker, sent);
                    kmers_[window] += found.end - found.begin;
                }
            });
        }
    });
}

/// Ranks that meet within a block both hold it, and share its look-ups by their salt, so all have work even
/// where they outnumber the blocks. Sections that take turns do not, as they would read it twice.
std::uint64_t RoutedLookup::section_at(std::uint64_t position, std::uint64_t salt) const {
    const Blocking& text = graph_.text.blocking();
    if (position >= text.total) throw Inconsistent("an entry of the dictionary points past the text");
    const std::uint64_t salted_block = text.block_of(position) << salt_bits | (turns_ == 1 ? salt : 0);
    return Range{0, text.count() << salt_bits}.part_of(salted_block, sections_.blocking().total);
}

// A parcel's words: twice the number of its positions, plus 1 if they are sorted; those; its super-k-mers.
// The positions of a sorted bucket that lie in one section are a sorted bucket too.
void RoutedLookup::route(std::vector<SuperKmer> super_kmers, unsigned worker, ParcelShuffle& out) const {
    const auto bucket_of = [](const SuperKmer& one) { return one.salted_bucket >> salt_bits; };
    radix_sort(super_kmers, bucket_of);
    BlockCursor dictionary(graph_.dictionary);
    std::vector<std::uint64_t> positions;
    std::vector<std::uint32_t> words;
    for (auto begin = super_kmers.begin(), end = begin; begin != super_kmers.end(); begin = end) {
        const std::uint64_t number = bucket_of(*begin);
        const kmer::Bucket bucket = dictionary.at(number).bucket(number);
        const std::ptrdiff_t most =
            std::max<std::ptrdiff_t>(static_cast<std::ptrdiff_t>(bucket.size()) / 8, 256);
        while (end != super_kmers.end() && bucket_of(*end) == number && end - begin < most) ++end;

        const std::uint64_t salt = begin->salted_bucket & bits::low_mask(salt_bits);
        const auto section_of = [&](std::uint64_t position) { return section_at(position, salt); };
        positions.resize(bucket.size());
        for (std::size_t entry = 0; entry < bucket.size(); ++entry) positions[entry] = bucket[entry];
        if (bucket.is_sorted()) radix_sort(positions, section_of);
        for (auto first = positions.begin(), last = first; first != positions.end(); first = last) {
            const std::uint64_t section = section_of(*first);
            while (last != positions.end() && section_of(*last) == section) ++last;
            words.assign(1, static_cast<std::uint32_t>(2 * (last - first) + (bucket.is_sorted() ? 1 : 0)));
            append_words<std::uint64_t>({first, last}, words);
            append_words<SuperKmer>({begin, end}, words);
            out.push(worker, {section << salt_bits | salt, 0, words});
        }
    }
}

void RoutedLookup::compare(const Parcels& parcels, unsigned worker) {
    BlockCursor sections(sections_);
    kmer::Bases bases;
    std::vector<kmer::Hit> hits;
    for (const Parcel& parcel : parcels) {
        const kmer::BucketSearch search(graph_, sections.at(parcel.key >> salt_bits).text, places_);
        const std::uint32_t positions = parcel.words.front() / 2;
        const kmer::Bucket bucket(&parcel.words[1], {0, positions}, 64, parcel.words.front() % 2 == 1);
        for (auto rest = std::as_bytes(parcel.words.subspan(1 + 2 * positions)); !rest.empty();
             rest = rest.subspan(sizeof(SuperKmer))) {
            SuperKmer one{};
            std::memcpy(&one, rest.data(), sizeof one);
            bases.assign(one.bases, one.length);
            hits.clear();
            search.search(bases, {0, one.length - graph_.spec.k + 1, one.minimizer}, bucket, hits);
            for (kmer::Hit hit : hits) {
                hit.position += one.position;
                found_->push(worker, {one.window, hit});
            }
        }
    }
}

kmer::WindowHits RoutedLookup::collect(const Slice& slice) const {
    std::vector<FoundHit> all = found_->read(slice);
    radix_sort(all, [](const FoundHit& one) { return one.window; });
    kmer::WindowHits found;
    std::vector<kmer::Hit> hits;
    auto next = all.begin();
    for (std::uint64_t window = slice.keys.begin; window < std::min(slice.keys.end, windows_.end); ++window) {
        for (hits.clear(); next != all.end() && next->window == window; ++next) hits.push_back(next->hit);
        found.add(places_ == kmer::BucketSearch::Places::first ? kmer::join(hits) : hits,
                  kmers_[window - windows_.begin]);
    }
    return found;
}

void RoutedLookup::next(std::uint64_t most_hits, kmer::WindowHits& found) {
    found.clear();
    std::vector<kmer::WindowHits> parts;
    while (next_slice_ < slices_->size() && found.hits.size() <= most_hits / 2) {
        parts.assign(std::min<std::size_t>(slices_->size() - next_slice_, job_.workers.count()), {});
        job_.workers.for_each(parts.size(), [&](std::size_t task, unsigned) {
            parts[task] = collect((*slices_)[next_slice_ + task]);
        });
        for (const kmer::WindowHits& part : parts) found.append(part);
        next_slice_ += parts.size();
    }
}

}  // namespace chromawalk::mpi
