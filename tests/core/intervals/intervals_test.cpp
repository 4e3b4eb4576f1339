#include <map>
#include <random>
#include <set>
#include <tuple>

#include <gmock/gmock.h>

#include "chromawalk/core/intervals/interval_list.hpp"
#include "chromawalk/core/intervals/matcher.hpp"
#include "support/reference_index.hpp"

namespace chromawalk::test {
namespace {

using intervals::Interval;
using intervals::tile_size;

/// Matches sequences, one call each, against one text.
class Matching {
public:
    explicit Matching(kmer::KmerSpec spec) : spec_(spec), matcher_(spec, {never_enough}, text_) {}

    /// Returns the number of its intervals.
    std::size_t add(const std::string& letters, annotation::Label label) {
        const std::size_t before = matcher_.intervals().size();
        matcher_.assign(letters);
        matcher_.add_sequence({0, letters.size()}, label, 1);
        matcher_.match();
        return matcher_.intervals().size() - before;
    }

    /// What the intervals say: how often each label has each k-mer.
    std::map<std::pair<annotation::Label, std::string>, unsigned> counts(const ReferenceIndex& reference) {
        std::map<std::pair<annotation::Label, std::string>, unsigned> counts;
        for (const Interval& interval : matcher_.intervals()) {
            std::string letters;
            while (letters.size() < interval.length + spec_.k - 1)
                letters +=
                    "ACGT"[intervals::read_bases(
                               text_.words(), interval.start + static_cast<std::uint32_t>(letters.size())) %
                           4];
            for (const std::string& kmer : reference.kmers_of(letters))
                counts[{interval.label, kmer}] += interval.copies;
        }
        return counts;
    }

    /// The positions of the text at which some interval has a k-mer.
    std::size_t covered() {
        std::set<std::uint32_t> positions;
        for (const Interval& interval : matcher_.intervals()) {
            for (std::uint32_t i = 0; i < interval.length; ++i) positions.insert(interval.start + i);
        }
        return positions.size();
    }

private:
    static constexpr std::uint16_t never_enough = 65535;

    kmer::KmerSpec spec_;
    intervals::SharedText text_{1U << 24, 0};
    intervals::Matcher matcher_;
};

TEST(Matcher, CoversEachKmerOfASequenceOnce) {
    for (const unsigned k : {3, 4, 11, 12, 31, 32, 33, 63}) {
        for (const bool canonical : {true, false}) {
            const Records records = tangled_records(k, k, 5, 150);
            const ReferenceIndex reference({}, k, canonical);
            Matching matching({k, canonical});
            std::map<std::pair<annotation::Label, std::string>, unsigned> expected;
            for (annotation::Label label = 0; label < records.size(); ++label) {
                matching.add(records[label].letters, label);
                for (const std::string& kmer : reference.kmers_of(records[label].letters)) {
                    if (!kmer.empty()) ++expected[{label, kmer}];
                }
            }
            EXPECT_TRUE(matching.counts(reference) == expected) << "k " << k << ", canonical " << canonical;
        }
    }
}

TEST(Matcher, ASimilarSequenceCostsItsDifferencesOnEitherStrand) {
    constexpr std::size_t size = 40'000;
    constexpr std::size_t changes = 20;
    std::mt19937_64 random(1);
    const std::string ancestor = random_bases(random, size);
    Matching matching({31, true});
    matching.add(ancestor, 0);
    for (annotation::Label label = 1; label <= 10; ++label) {
        std::string letters = ancestor;
        for (std::size_t i = 0; i < changes; ++i)
            letters.replace(random() % letters.size(), random() % 3, random_bases(random, random() % 3));
        EXPECT_LE(matching.add(label % 2 == 0 ? letters : reverse_complement(letters), label),
                  3 * changes + 2 * size / tile_size);
    }
    const std::size_t similar = matching.covered();
    EXPECT_LE(similar, size + 10 * changes * 33);
    matching.add(random_bases(random, size), 11);
    EXPECT_EQ(matching.covered(), similar + size - 30);
}

TEST(IntervalList, ReturnsTheIntervalsOfAnyRangeOfTiles) {
    const auto fields = [](const Interval& one) {
        return std::tuple(one.start, one.label, one.length, one.copies);
    };
    std::mt19937_64 random(2);
    const auto below = [&](std::uint32_t limit) { return static_cast<std::uint32_t>(random() % limit); };
    for (const auto& [count, tiles, labels] :
         {std::tuple{1U, 1U, 1U}, {700, 1, 300}, {5000, 9, intervals::label_limit}, {5000, 1U << 20, 200}}) {
        std::vector<Interval> all;
        while (all.size() < count) {
            const std::uint32_t start = below(tiles * tile_size);
            const std::uint32_t most = tile_size - start % tile_size;
            all.push_back({start, below(labels),
                           static_cast<std::uint16_t>(below(4) == 0 ? most : 1 + below(most)),
                           below(9) == 0 ? ~below(1U << below(32)) >> below(3) : 1});
        }
        const std::vector<std::uint32_t> words = intervals::encode_list(all);
        const Range entries = intervals::ListDirectory::entries_in_list(words[0]);
        const auto listed = std::span(words).subspan(entries.begin, entries.size());
        const intervals::ListDirectory directory(listed, words.size());
        for (int round = 0; round < 20; ++round) {
            const std::uint32_t first = round == 0 ? 0 : below(tiles);
            const Range wanted{first, round == 0 ? tiles : first + 1 + below(tiles - first)};
            const Range part = directory.words_of(wanted);
            intervals::ListReader reader({words.begin() + part.begin, words.begin() + part.end});
            intervals::TileIntervals read;
            for (std::uint32_t tile = first; tile < wanted.end; ++tile) reader.read_tile(tile, read);
            std::vector<Interval>& found = read.intervals;
            std::vector<Interval> expected = all;
            std::erase_if(expected, [&](const Interval& one) { return !wanted.contains(one.tile()); });
            std::ranges::sort(found, {}, fields);
            std::ranges::sort(expected, {}, fields);
            ASSERT_TRUE(found == expected) << count << " intervals, round " << round;
        }
    }
}

}  // namespace
}  // namespace chromawalk::test
