#include "chromawalk/core/intervals/matcher.hpp"

#include <algorithm>
#include <bit>
#include <optional>
#include <utility>

#include "chromawalk/core/hash.hpp"

namespace chromawalk::intervals {
namespace {

using kmer::Strand;

constexpr std::size_t interleaved = 16;
constexpr std::uint32_t line_bases = 256;  // of a cache line

/// Long sequences are cut, so that even one keeps all coroutines at work.
constexpr std::uint32_t stretch_kmers = 4096;
static_assert(stretch_kmers + kmer::KmerSpec::max_k <= SharedText::most_appended);

/// How many bases from `a_at` and `b_at` on are equal, up to `most`.
[[gnu::always_inline]] inline std::uint32_t common_prefix(const std::uint64_t* a, std::uint32_t a_at,
                                                          const std::uint64_t* b, std::uint32_t b_at,
                                                          std::uint32_t most) {
    for (std::uint32_t equal = 0; equal < most; equal += 32) {
        const std::uint64_t differing = read_bases(a, a_at + equal) ^ read_bases(b, b_at + equal);
        if (differing != 0) return std::min(most, equal + bits::trailing_zeros(differing) / 2);
    }
    return most;
}

/// Likewise for the bases before them.
[[gnu::always_inline]] inline std::uint32_t common_suffix(const std::uint64_t* a, std::uint32_t a_at,
                                                          const std::uint64_t* b, std::uint32_t b_at,
                                                          std::uint32_t most) {
    for (std::uint32_t equal = 0; equal < most; equal += 32) {
        const std::uint64_t differing = read_bases(a, a_at - equal - 32) ^ read_bases(b, b_at - equal - 32);
        if (differing != 0)
            return std::min(most, equal + static_cast<unsigned>(std::countl_zero(differing)) / 2);
    }
    return most;
}

}  // namespace

// With a small k nearly every k-mer is an interval of its own, and comes again and again.
Matcher::Matcher(kmer::KmerSpec spec, Detail detail, SharedText& text)
    : spec_(spec), detail_(detail), text_(text), recent_(1U << (spec.k < 12 ? 17 : 9)) {}

void Matcher::assign(std::string_view letters, std::uint64_t place) {
    letters_.assign(letters);
    place_ = place;
    stretches_.clear();
}

void Matcher::add_sequence(Range letters, annotation::Label label, std::uint32_t copies) {
    if (copies == 0) return;
    letters_.for_each_stretch(letters, spec_.k, [&](Range bases) {
        const auto end = static_cast<std::uint32_t>(bases.end - spec_.k + 1);
        for (auto begin = static_cast<std::uint32_t>(bases.begin); begin < end; begin += stretch_kmers) {
            stretches_.push_back(
                {begin, std::min(begin + stretch_kmers, end), label, std::min(copies, detail_.most_copies)});
        }
    });
}

void Matcher::leave_chunk() {
    cursor_ = 0;
    std::ranges::fill(recent_, Recent{});
}

inline std::uint32_t Matcher::on_strand(std::uint32_t kmer, Strand strand) const {
    return strand == Strand::forward ? kmer : letters_.mirrored(kmer, spec_.k);
}

// The first 32 bases of both strands cover any k-mer.
inline Matcher::Seed Matcher::seed_at(std::uint32_t kmer) const {
    const std::uint64_t mask = bits::low_mask(2 * spec_.k);
    const std::uint64_t forward = read_bases(letters_.words(Strand::forward), kmer) & mask;
    const std::uint64_t reverse =
        read_bases(letters_.words(Strand::reverse), on_strand(kmer, Strand::reverse)) & mask;
    const bool flipped = spec_.canonical && reverse < forward;
    const std::uint64_t hash = mix(flipped ? reverse + 5 * forward : forward + 5 * reverse);
    return {static_cast<std::uint32_t>(hash >> 32), flipped ? 1U : 0U};
}

/// The first sampled k-mer from `kmer` on, or else `last`. A k-mer is sampled if its outermost bases are
/// equal and the next two agree in their low bits. That holds on both strands or on neither, and is tested
/// for 32 k-mers at once.
inline std::uint32_t Matcher::next_sampled(std::uint32_t kmer, std::uint32_t last) const {
    const std::uint64_t* words = letters_.words(Strand::forward);
    for (; kmer < last; kmer += 32) {
        const std::uint64_t outer = read_bases(words, kmer) ^ read_bases(words, kmer + spec_.k - 1);
        const std::uint64_t inner = read_bases(words, kmer + 1) ^ read_bases(words, kmer + spec_.k - 2);
        const std::uint64_t sampled = ~(outer | outer >> 1 | inner) & 0x5555555555555555;
        if (sampled != 0) return std::min(last, kmer + bits::trailing_zeros(sampled) / 2);
    }
    return last;
}

/// The longest match on a diagonal that holds `kmer`.
[[gnu::always_inline]] inline Matcher::Match Matcher::extend(Diagonal diagonal, std::uint32_t kmer,
                                                             const Stretch& within) const {
    const std::uint32_t at = on_strand(kmer, diagonal.strand);
    const std::uint32_t position = at + diagonal.shift;
    const Range filled = text_.filled_around(position);
    if (position < filled.begin || position >= filled.end) return {};

    const bool forward = diagonal.strand == Strand::forward;
    const std::uint32_t before = kmer - within.begin;
    const std::uint32_t after = within.end - 1 - kmer;
    const std::uint64_t* words = letters_.words(diagonal.strand);
    const std::uint32_t bases = common_prefix(
        words, at, text_.words(), position,
        std::min(spec_.k + (forward ? after : before), static_cast<std::uint32_t>(filled.end - position)));
    if (bases < spec_.k) return {};
    const std::uint32_t right = bases - spec_.k;
    const std::uint32_t left = common_suffix(
        words, at, text_.words(), position,
        std::min(forward ? before : after, static_cast<std::uint32_t>(position - filled.begin)));
    return {kmer - (forward ? left : right), kmer + 1 + (forward ? right : left), position - left};
}

// A seed's place is its position in the text, and in the lowest bit whether the text there is flipped.
inline void Matcher::add_seed(std::uint32_t kmer, Diagonal diagonal) {
    const Seed seed = seed_at(kmer);
    const std::uint32_t position = on_strand(kmer, diagonal.strand) + diagonal.shift;
    const std::uint32_t flipped = seed.flipped ^ (diagonal.strand == Strand::reverse ? 1 : 0);
    text_.seeds().prefetch(seed.hash);
    waiting_seeds_.push_back({seed.hash, 2 * position + flipped});
    if (waiting_seeds_.size() == interleaved) insert_seeds();
}

void Matcher::insert_seeds() {
    for (const auto [hash, place] : waiting_seeds_) new_seeds_ += text_.seeds().insert(hash, place) ? 1 : 0;
    waiting_seeds_.clear();
}

inline void Matcher::report(Match match, Strand strand, const Stretch& of) {
    const std::uint32_t end = match.in_text + (match.end - match.begin);
    for (std::uint32_t start = match.in_text, length = 0; start < end; start += length) {
        length = std::min(end - start, tile_size - start % tile_size);
        if (detail_.has_origins) {
            const bool forward = strand == Strand::forward;
            const std::uint32_t skipped = forward ? start - match.in_text : end - start - length;
            origins_.push_back(2 * (place_ + match.begin + skipped - kmer::PackedLetters::margin) +
                               (forward ? 0 : 1));
        } else {
            Recent& recent = recent_[((start + (length << 20)) * 0x9e3779b1U >> 15) & (recent_.size() - 1)];
            const std::array<std::uint64_t, 2> key{std::uint64_t{start} << 32 | of.label,
                                                   std::uint64_t{length} << 32 | of.copies};
            const std::uint32_t seen =
                ((recent.key[0] ^ key[0]) | (recent.key[1] ^ key[1])) == 0 ? recent.copies : 0;
            if (seen >= detail_.most_copies) continue;
            recent = {key, seen + std::min(of.copies, detail_.most_copies - seen)};
        }
        // Field by field: a copy of the whole would wait for these narrow stores.
        Interval& interval = intervals_.emplace_back();
        interval.start = start;
        interval.label = of.label;
        interval.length = static_cast<std::uint16_t>(length);
        interval.copies = of.copies;
    }
}

// A short stretch beside a match is a substitution. Whoever has it too comes to one of its ends.
void Matcher::add_to_text(const Stretch& stretch, bool borders_match) {
    const std::uint32_t last = stretch.end - 1;
    const std::uint32_t position =
        text_.append(cursor_, letters_.words(Strand::forward), {stretch.begin, last + spec_.k});
    const Diagonal diagonal{position - stretch.begin, Strand::forward};
    const bool ends_suffice = borders_match && stretch.end - stretch.begin <= spec_.k;
    for (std::uint32_t kmer = stretch.begin; kmer < last;
         kmer = ends_suffice ? last : next_sampled(kmer + 1, last))
        add_seed(kmer, diagonal);
    add_seed(last, diagonal);
    report({stretch.begin, stretch.end, position}, Strand::forward, stretch);
}

// Goes from one sampled k-mer to the next until one matches. It tries first the main diagonal, that of the
// last long match, to which a sequence returns after a substitution; then the k-mer's seed; then, right after
// a match, the main diagonal k bases on. The match is extended both ways, and what it leaves out before it is
// new. Before each likely cache miss, other stretches take a turn.
Interleaved Matcher::match_stretches() {
    while (next_stretch_ < stretches_.size()) {
        Stretch rest = stretches_[next_stretch_++];
        const std::uint32_t first = rest.begin;
        std::optional<Diagonal> main;
        bool follows_main = false;  // the k-mer is the one at which the match on the main diagonal ended
        for (std::uint32_t kmer = first; kmer < rest.end;) {
            Diagonal diagonal = main.value_or(Diagonal{});
            Match match =
                main && !std::exchange(follows_main, false) ? extend(diagonal, kmer, rest) : Match{};
            if (!match.found()) {
                const Seed seed = seed_at(kmer);
                text_.seeds().prefetch(seed.hash);
                co_await Interleaved::pause;
                if (const std::uint32_t place = text_.seeds().find(seed.hash); place != 0) {
                    text_.prefetch(place / 2 - line_bases / 4);
                    text_.prefetch(place / 2 + line_bases / 2);
                    co_await Interleaved::pause;
                    diagonal.strand = place % 2 == seed.flipped ? Strand::forward : Strand::reverse;
                    diagonal.shift = place / 2 - on_strand(kmer, diagonal.strand);
                    match = extend(diagonal, kmer, rest);
                }
            }
            if (!match.found() && main && kmer == rest.begin && kmer + spec_.k < rest.end) {
                diagonal = *main;
                match = extend(diagonal, kmer + spec_.k, rest);
            }
            if (!match.found()) {
                if (kmer + 1 == rest.end) break;
                kmer = next_sampled(kmer + 1, rest.end - 1);
                continue;
            }

            if (match.begin > rest.begin) {
                add_to_text({rest.begin, match.begin, rest.label, rest.copies}, true);
            } else if (kmer > rest.begin && rest.begin > first) {
                add_seed(rest.begin, diagonal);  // the next sequence with this variant will ask for it too
            }
            report(match, diagonal.strand, rest);
            // A substitution's k k-mers match for longer, since the text is appended in whole words.
            follows_main = !main || match.end - match.begin > spec_.k + 32;
            if (follows_main) {
                main = diagonal;
                for (const std::uint32_t ahead : {line_bases / 2, 3 * line_bases / 2})
                    text_.prefetch(on_strand(match.end + ahead, diagonal.strand) + diagonal.shift);
            }
            kmer = rest.begin = match.end;
        }
        if (rest.begin < rest.end) add_to_text(rest, rest.begin > first);
    }
}

void Matcher::match() {
    next_stretch_ = 0;
    std::vector<Interleaved> coroutines;
    coroutines.reserve(interleaved);
    while (coroutines.size() < std::min(interleaved, stretches_.size()))
        coroutines.push_back(match_stretches());
    Interleaved::run(coroutines);
    insert_seeds();
    text_.count_seeds(std::exchange(new_seeds_, 0));
}

}  // namespace chromawalk::intervals
