#include "chromawalk/core/coordinates/align.hpp"

#include <algorithm>
#include <cctype>
#include <cstddef>
#include <cstdint>
#include <numeric>
#include <random>
#include <sstream>
#include <string>
#include <string_view>
#include <tuple>
#include <utility>
#include <vector>

#include <gtest/gtest.h>

#include "chromawalk/core/coordinates/chain.hpp"
#include "chromawalk/core/coordinates/duplicates.hpp"
#include "chromawalk/core/coordinates/match.hpp"
#include "chromawalk/core/kmer/bases.hpp"
#include "chromawalk/core/range.hpp"
#include "support/reference_index.hpp"

namespace chromawalk::coordinates {
namespace {

using kmer::Strand;

class ChainedAlignment : public testing::Test {
protected:
    std::string bases(std::size_t length) { return test::random_bases(generator(), length); }

    /// One edit in five is an insertion or a deletion.
    std::string mutated(std::string_view letters, unsigned percent) {
        std::string result;
        for (const char letter : letters) {
            const std::uint64_t draw = generator()() % 1000;
            if (draw >= 10 * percent) {
                result += letter;
            } else if (draw % 10 == 0) {
                result += letter + bases(1 + generator()() % 3);
            } else if (draw % 10 != 1) {
                result += other_base(letter);
            }
        }
        return result;
    }

    std::mt19937_64& generator() { return generator_; }

    static char other_base(char base) { return "CGTA"[std::string_view("ACGT").find(base)]; }

    static std::string repeated(std::string_view unit, int times) {
        std::string letters;
        for (int copy = 0; copy < times; ++copy) letters += unit;
        return letters;
    }

    /// In ACGTN.
    static std::string on_strand(std::string letters, Strand strand) {
        for (char& letter : letters) {
            const std::size_t at = std::string_view("ACGTU").find(static_cast<char>(std::toupper(letter)));
            letter = at == std::string_view::npos ? 'N' : (strand == Strand::forward ? "ACGTT" : "TGCAA")[at];
        }
        if (strand == Strand::reverse) std::reverse(letters.begin(), letters.end());
        return letters;
    }

    static bool same_base(char a, char b) { return a == b && a != 'N'; }

    static std::vector<Match> exact_matches(const std::string& read, const std::string& record, unsigned k) {
        std::vector<Match> matches;
        for (const Strand strand : {Strand::forward, Strand::reverse}) {
            const std::string query = on_strand(read, strand);
            for (std::size_t q = 0; q < query.size(); ++q) {
                for (std::size_t t = 0; t < record.size(); ++t) {
                    std::uint32_t length = 0;
                    if (q > 0 && t > 0 && same_base(query[q - 1], record[t - 1])) continue;
                    while (q + length < query.size() && same_base(query[q + length], record[t + length]))
                        ++length;
                    const std::size_t begin = strand == Strand::forward ? q : query.size() - q - length;
                    if (length >= k)
                        matches.push_back({t, static_cast<std::uint32_t>(begin), length, strand});
                }
            }
        }
        return matches;
    }

    static std::size_t edit_distance(std::string_view a, std::string_view b) {
        std::vector<std::size_t> row(b.size() + 1);
        std::iota(row.begin(), row.end(), std::size_t{0});
        for (const char letter : a) {
            std::size_t diagonal = row[0]++;
            for (std::size_t at = 1; at < row.size(); ++at) {
                const std::size_t paired = diagonal + (same_base(letter, b[at - 1]) ? 0 : 1);
                diagonal = std::exchange(row[at], std::min({paired, row[at] + 1, row[at - 1] + 1}));
            }
        }
        return row.back();
    }

    static std::pair<std::string, std::string> aligned_letters(const Alignment& alignment,
                                                               const std::string& read,
                                                               const std::string& record) {
        return {on_strand(read.substr(alignment.query.begin, alignment.query.size()), alignment.strand),
                record.substr(alignment.target.begin, alignment.target.size())};
    }

    static void expect_cigar_replays(const Alignment& alignment, const std::string& read,
                                     const std::string& record) {
        const auto [query, target] = aligned_letters(alignment, read, record);
        std::size_t q = 0;
        std::size_t t = 0;
        std::uint64_t matches = 0;
        std::uint64_t columns = 0;
        std::string operations;
        std::istringstream cigar(alignment.cigar);
        char operation = 0;
        for (std::size_t length = 0; cigar >> length >> operation; operations += operation) {
            ASSERT_GT(length, 0U);
            ASSERT_TRUE(operation == 'M' || operation == 'I' || operation == 'D');
            for (; length > 0; --length, ++columns) {
                if (operation == 'M' && same_base(query.at(q), target.at(t))) ++matches;
                if (operation != 'D') ++q;
                if (operation != 'I') ++t;
            }
        }
        EXPECT_TRUE(operations.starts_with('M') && operations.ends_with('M')) << alignment.cigar;
        EXPECT_EQ(std::adjacent_find(operations.begin(), operations.end()), operations.end())
            << alignment.cigar;
        EXPECT_EQ(std::tuple(q, t, matches, columns, columns - matches),
                  std::tuple(alignment.query.size(), alignment.target.size(), alignment.matches,
                             alignment.columns, alignment.edits));
    }

    static std::vector<Chain> chains_of(const std::vector<Match>& matches, const std::string& read,
                                        const std::string& record) {
        return find_chains(matches, static_cast<std::uint32_t>(read.size()), record.size());
    }

    /// The whole pipeline, with each alignment checked against the sequences.
    static std::vector<Alignment> alignments_of(const std::string& read, const std::string& record,
                                                unsigned k = 31) {
        std::vector<Alignment> alignments;
        for (const Chain& chain : chains_of(exact_matches(read, record, k), read, record)) {
            EXPECT_LE(chain.window.end, record.size());
            alignments.push_back(align(read, chain, record.substr(chain.window.begin, chain.window.size())));
            expect_cigar_replays(alignments.back(), read, record);
        }
        remove_duplicates(alignments);
        return alignments;
    }

    static std::vector<std::string> cigars_of(const std::string& read, const std::string& record) {
        std::vector<std::string> cigars;
        for (const Alignment& alignment : alignments_of(read, record)) cigars.push_back(alignment.cigar);
        return cigars;
    }

    static void expect_near(Range found, Range expected, std::uint64_t tolerance) {
        const auto is_near = [&](std::uint64_t a, std::uint64_t b) {
            return std::max(a, b) - std::min(a, b) <= tolerance;
        };
        EXPECT_PRED2(is_near, found.begin, expected.begin);
        EXPECT_PRED2(is_near, found.end, expected.end);
    }

private:
    std::mt19937_64 generator_{1};
};

TEST_F(ChainedAlignment, AlignsAMutatedGeneWithNearlyTheFewestEdits) {
    for (unsigned round = 0; round < 40; ++round) {
        SCOPED_TRACE(round);
        const Strand strand = round % 2 == 0 ? Strand::forward : Strand::reverse;
        const std::string gene = bases(600);
        const std::string record = bases(100) + gene + bases(100);
        const std::string read = on_strand(mutated(gene, round % 7), strand);
        const std::vector<Alignment> found = alignments_of(read, record, round % 3 == 0 ? 15 : 31);
        ASSERT_EQ(found.size(), 1U);
        EXPECT_EQ(found[0].strand, strand);
        expect_near(found[0].query, {0, read.size()}, 10);
        expect_near(found[0].target, {100, 700}, 10);
        const auto [query, target] = aligned_letters(found[0], read, record);
        EXPECT_LE(found[0].edits, edit_distance(query, target) + 3);
    }
}

TEST_F(ChainedAlignment, StaysConsistentOnRepeatsAtAnyKAndInAnyOrder) {
    for (const unsigned k : {3, 4, 7, 12, 31, 63}) {
        SCOPED_TRACE(k);
        const std::string gene = bases(70) + repeated("A", 20) + repeated(bases(7), 12) + repeated("AT", 20);
        const std::string record = mutated(gene, 3) + "NN" + on_strand(gene, Strand::reverse);
        const std::string read = mutated(gene.substr(0, 120), 4) + gene.substr(120);
        EXPECT_GE(alignments_of(read, record, k).size(), 1U);

        std::vector<Match> matches = exact_matches(read, record, k);
        const std::vector<Chain> chains = chains_of(matches, read, record);
        std::shuffle(matches.begin(), matches.end(), generator());
        const std::vector<Chain> again = chains_of(matches, read, record);
        ASSERT_EQ(chains.size(), again.size());
        std::size_t chained = 0;
        for (std::size_t index = 0; index < chains.size(); ++index) {
            EXPECT_EQ(chains[index].matches, again[index].matches);
            EXPECT_EQ(chains[index].window, again[index].window);
            chained += chains[index].matches.size();
        }
        EXPECT_EQ(chained, matches.size());
    }
}

TEST_F(ChainedAlignment, FindsEachTandemAndInvertedCopy) {
    for (const std::size_t length : {200, 300, 450, 800}) {
        SCOPED_TRACE(length);
        const std::string gene = bases(length);
        std::string record;
        std::vector<std::pair<Range, Strand>> copies;
        for (const Strand strand :
             {Strand::forward, Strand::forward, Strand::forward, Strand::reverse, Strand::reverse}) {
            const std::size_t begin = record.size();
            record += on_strand(mutated(gene, 3), strand);
            copies.emplace_back(Range{begin, record.size()}, strand);
        }
        std::vector<Alignment> found = alignments_of(gene, record);
        ASSERT_EQ(found.size(), copies.size());
        std::sort(found.begin(), found.end(),
                  [](const Alignment& a, const Alignment& b) { return a.target.begin < b.target.begin; });
        for (std::size_t copy = 0; copy < copies.size(); ++copy) {
            expect_near(found[copy].target, copies[copy].first, 10);
            EXPECT_EQ(found[copy].strand, copies[copy].second);
        }
    }
}

TEST_F(ChainedAlignment, ClipsWhereTheSequencesStopBeingAlike) {
    for (const Strand strand : {Strand::forward, Strand::reverse}) {
        const std::string shared = bases(400);
        const std::string read = bases(300) + shared + bases(50);
        const std::string record = bases(200) + on_strand(mutated(shared, 3), strand) + bases(200);
        const std::vector<Alignment> found = alignments_of(read, record);
        ASSERT_EQ(found.size(), 1U);
        expect_near(found[0].query, {300, 700}, 12);
    }
}

TEST_F(ChainedAlignment, ExtendsFromOneMatchToTheEndsOfTheReadOrOfTheRecord) {
    const std::string gene = bases(1400);
    std::string read = gene;
    for (std::size_t at = 0; at < 690; at += 20) {
        read[at] = other_base(gene[at]);
        read[1399 - at] = other_base(gene[1399 - at]);
    }
    EXPECT_EQ(cigars_of(read, bases(50) + gene + bases(50)), std::vector<std::string>{"1400M"});
    const std::vector<Alignment> found = alignments_of(read, gene.substr(500, 300) + gene.substr(801, 99));
    ASSERT_EQ(found.size(), 1U);
    EXPECT_EQ(found[0].query, (Range{500, 900}));
    EXPECT_EQ(found[0].target, (Range{0, 399}));
}

TEST_F(ChainedAlignment, DoesNotBridgeALongUnrelatedStretch) {
    const std::string left = bases(400);
    const std::string right = bases(400);
    const std::string read = left + bases(800) + right;
    const std::string record = left + bases(800) + right;
    for (const unsigned k : {5, 31}) {
        std::vector<Alignment> found = alignments_of(read, record, k);
        std::erase_if(found, [](const Alignment& alignment) { return alignment.matches < 200; });
        ASSERT_EQ(found.size(), 2U);
        expect_near(found[0].query, {0, 400}, 40);
        expect_near(found[1].query, {1200, 1600}, 40);
    }
}

TEST_F(ChainedAlignment, WritesAGapInOnePieceAndLeftmostOnTheTarget) {
    const std::string left = bases(199) + "G";
    const std::string right = "G" + bases(199);
    const std::string longer = left + repeated("CA", 8) + right;
    const std::string shorter = left + repeated("CA", 5) + right;
    std::string with_substitutions = left + right;
    for (const std::size_t at : {175, 185, 212, 225})
        with_substitutions[at] = other_base(with_substitutions[at]);
    const std::string with_insert = left + "T" + bases(78) + "T" + right;
    for (const Strand strand : {Strand::forward, Strand::reverse}) {
        EXPECT_EQ(cigars_of(on_strand(shorter, strand), longer), std::vector<std::string>{"200M6D210M"});
        EXPECT_EQ(cigars_of(on_strand(longer, strand), shorter), std::vector<std::string>{"200M6I210M"});
        EXPECT_EQ(cigars_of(on_strand(with_substitutions, strand), with_insert),
                  std::vector<std::string>{"200M80D200M"});
    }
}

TEST_F(ChainedAlignment, IgnoresCaseReadsUAsTAndNeverMatchesOtherLetters) {
    const std::string record = bases(100) + "NNNNN" + bases(100);
    for (const Strand strand : {Strand::forward, Strand::reverse}) {
        std::string read = on_strand(record, strand);
        read[20] = 'R';
        for (char& letter : read) letter = letter == 'T' ? 'u' : static_cast<char>(std::tolower(letter));
        const std::vector<Alignment> expected{{{0, 205}, {0, 205}, strand, 199, 205, 6, "205M"}};
        EXPECT_EQ(alignments_of(read, record), expected);
    }
}

TEST_F(ChainedAlignment, ChainsAContigPastTheMatchesOfItsRepeatsAndKeepsTheirWindowsShort) {
    constexpr std::uint32_t length = 1'000'000;
    std::vector<Match> matches;
    for (std::uint32_t at = 0; at < length; at += 10'000) {
        matches.push_back({at, at, 9'999, Strand::forward});
        for (std::uint32_t copy = 1; copy < 100; ++copy)
            matches.push_back({at + 9'900, (at + 10'000 * copy) % length, 40, Strand::forward});
    }
    const std::vector<Chain> chains = find_chains(matches, length, length);
    ASSERT_EQ(chains.size(), 1U + 9'900);
    EXPECT_EQ(chains[0].matches.size(), 100U);
    for (std::size_t index = 1; index < chains.size(); ++index)
        ASSERT_LT(chains[index].window.size(), 3 * max_chain_extension);
    EXPECT_TRUE(find_chains({}, length, length).empty());
}

TEST_F(ChainedAlignment, DropsPartsOfABetterAlignmentButNotOtherCopiesWithinIt) {
    for (const Strand strand : {Strand::forward, Strand::reverse}) {
        const Range query_of_part = strand == Strand::forward ? Range{600, 700} : Range{300, 400};
        const Alignment whole{{0, 1000}, {0, 1010}, strand, 1000, 1010, 10, "500M10D500M"};
        const Alignment part{query_of_part, {610, 710}, strand, 100, 100, 0, "100M"};
        const Alignment other_copy{query_of_part, {100, 200}, strand, 100, 100, 0, "100M"};
        const Alignment worse{{0, 1000}, {0, 1010}, strand, 990, 1010, 20, "480M10D520M"};
        std::vector<Alignment> alignments{other_copy, part, worse, whole, whole};
        remove_duplicates(alignments);
        EXPECT_EQ(alignments, (std::vector<Alignment>{whole, other_copy}));
    }
}

TEST_F(ChainedAlignment, KeepsAnAlignmentThatReachesWellBeyondABetterOne) {
    const Alignment first{{0, 900}, {0, 900}, Strand::forward, 900, 900, 0, "900M"};
    const Alignment better{{600, 2000}, {600, 2000}, Strand::forward, 1400, 1400, 0, "1400M"};
    std::vector<Alignment> alignments{better, first};
    remove_duplicates(alignments);
    EXPECT_EQ(alignments, (std::vector<Alignment>{first, better}));
}

}  // namespace
}  // namespace chromawalk::coordinates
