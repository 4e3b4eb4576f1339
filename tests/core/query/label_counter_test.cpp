#include "chromawalk/core/query/label_counter.hpp"

#include <array>
#include <random>
#include <set>

#include <gmock/gmock.h>

#include "chromawalk/core/annotation/flat_rows.hpp"
#include "chromawalk/core/query/tile_builder.hpp"
#include "core/bits/coded_starts.hpp"

namespace chromawalk::query {
namespace {

using Hits = std::vector<kmer::Hit>;
using Matches = std::vector<Match>;

/// Labels at the ends of the words, ranges and groups of `labels` labels.
std::vector<Label> edge_labels(Label labels) {
    std::vector<Label> edges{labels - 1};
    for (const Label label : {0U, 31U, 32U, 8191U, 8192U, 65535U, 65536U}) {
        if (label + 1 < labels) edges.push_back(label);
    }
    return edges;
}

/// Rows as plain lists. They are dense, sparse or empty, or differ from the one before in a few labels or in
/// many. The edge labels are in most, so that a few labels lead all others.
struct PlainIndex {
    static constexpr std::uint64_t nodes = 2 * Tile::block_nodes + 300;

    explicit PlainIndex(Label count) : labels(count) {
        std::mt19937_64 random(labels);
        std::vector<std::uint8_t> has(labels);
        while (row_of.size() < nodes) {
            const std::uint64_t kind = random() % 12;
            const std::uint64_t most = std::array<std::uint64_t, 4>{0, 1, 100, 250}[kind % 4];
            for (Label label = 0; kind < 4 && label < labels; ++label)
                has[label] = random() % 256 < most ? 1 : 0;
            for (auto flips = kind < 4 ? 0 : 1 + labels / (kind < 6 ? 5 : 100); flips > 0; --flips)
                has[random() % labels] ^= 1;
            for (const Label label : edge_labels(labels)) has[label] = kind > 0 && random() % 8 > 0 ? 1 : 0;

            starts.push_back(row_of.size());
            row_of.resize(std::min(row_of.size() + 1 + random() % (random() % 12 == 0 ? 300 : 20), nodes),
                          rows.size());
            std::vector<Label>& row = rows.emplace_back();
            for (Label label = 0; label < labels; ++label) {
                if (has[label] != 0) row.push_back(label);
            }
        }
    }

    [[nodiscard]] TileCache tiles() const {
        annotation::LabelSets sets(labels);
        for (const std::vector<Label>& row : rows) sets.add(row);
        const auto read = [&](std::size_t) { return annotation::FlatRows::encode(sets); };
        const auto load = [](annotation::PanelReader& reader, std::uint32_t height,
                             Label count) -> std::unique_ptr<annotation::Panel> {
            return std::make_unique<annotation::FlatRows>(reader, height, count);
        };
        const index::Index index{
            {{}, false, {}, {{}, {}}, {{}, {}}},
            {Blocking::of(nodes, 8), test::CodedStarts(nodes, starts)},
            {{std::array{static_cast<std::uint32_t>(rows.size())}, labels, read, load}, std::nullopt},
            {}};
        TileCache cache(labels);
        TileBuilder builder(index);
        for (const auto& blocks : std::vector<std::vector<std::uint64_t>>{{0, 2}, {1}}) {
            builder.build(blocks, [&](TileBlock block) {
                cache.insert(std::move(block));
                return true;
            });
        }
        return cache;
    }

    /// Calls `visit(position, row)` for each k-mer, in the order of the read.
    template <class Visit>
    void for_each_kmer(const Hits& hits, Visit visit) const {
        for (const kmer::Hit& hit : hits) {
            for (std::uint32_t i = 0; i < hit.kmers; ++i)
                visit(hit.position + i,
                      row_of[hit.lowest + (hit.strand == kmer::Strand::forward ? i : hit.kmers - 1 - i)]);
        }
    }

    /// All labels with a k-mer, best first.
    [[nodiscard]] Matches ranking(const Hits& hits) const {
        std::vector<std::uint64_t> in_row(rows.size());
        for_each_kmer(hits, [&](std::uint64_t, std::size_t row) { ++in_row[row]; });
        Matches all;
        for (Label label = 0; label < labels; ++label) all.push_back({label, 0});
        for (std::size_t row = 0; row < rows.size(); ++row) {
            if (in_row[row] == 0) continue;
            for (const Label label : rows[row]) all[label].kmers += in_row[row];
        }
        std::erase_if(all, [](const Match& match) { return match.kmers == 0; });
        std::ranges::stable_sort(all, std::greater(), &Match::kmers);
        return all;
    }

    Label labels;
    std::vector<std::vector<Label>> rows;
    std::vector<std::uint64_t> starts;  // of the rows
    std::vector<std::size_t> row_of;    // by node
};

/// On either strand, with and without gaps between them.
Hits random_hits(std::mt19937_64& random, std::size_t count, std::uint64_t longest) {
    Hits hits;
    for (std::uint32_t position = 0; hits.size() < count; position = hits.back().end()) {
        const auto kmers = static_cast<std::uint16_t>(1 + random() % longest);
        const std::uint64_t last = PlainIndex::nodes - kmers;
        hits.push_back({random() % 20 == 0 ? last : random() % last, position + (random() % 2 == 0 ? 0 : 31),
                        kmers, random() % 2 == 0 ? kmer::Strand::forward : kmer::Strand::reverse});
    }
    return hits;
}

std::vector<Label> members_of(std::span<const std::uint32_t> bitmap) {
    std::vector<Label> members;
    for (Label label = 0; label < 32 * bitmap.size(); ++label) {
        if ((bitmap[label / 32] >> label % 32 & 1) != 0) members.push_back(label);
    }
    return members;
}

class LabelCounting : public testing::TestWithParam<Label> {
protected:
    /// At thresholds on and just above the counts that occur, and with tops that cut through ties.
    void expect_counts(const Hits& hits, LabelCounter& counter) {
        const Matches all = plain.ranking(hits);
        const std::uint64_t best = all.empty() ? 1 : all.front().kmers;
        const std::uint64_t middle = all.empty() ? 1 : all[all.size() / 2].kmers;
        for (const Selection selection : std::vector<Selection>{{},
                                                                {best},
                                                                {best + 1},
                                                                {best - best / 4},
                                                                {middle},
                                                                {1, 1},
                                                                {1, 3},
                                                                {middle, 40},
                                                                {1, 8500}}) {
            SCOPED_TRACE(testing::Message() << "at least " << selection.least << ", top " << selection.top);
            Matches expected;
            std::vector<std::uint32_t> bitmap(annotation::bitmap_words(plain.labels));
            for (const Match match : all) {
                if (match.kmers < selection.least || expected.size() == selection.top) break;
                expected.push_back(match);
                bitmap[match.label / 32] |= 1U << match.label % 32;
            }
            ASSERT_EQ(counter.count(hits, tiles, selection).size(), expected.size());
            ASSERT_TRUE(std::ranges::equal(counter.as_bitmap(), bitmap));
            ASSERT_TRUE(std::ranges::equal(counter.ranked(), expected));
            ASSERT_EQ(members_of(counter.find(hits, tiles, selection)), members_of(bitmap));

            counter.add(std::span(hits).first(hits.size() / 2), tiles);
            counter.add(std::span(hits).subspan(hits.size() / 2), tiles);
            ASSERT_EQ(counter.finish(selection).size(), expected.size());
            ASSERT_TRUE(std::ranges::equal(counter.ranked(), expected));
        }
    }

    PlainIndex plain{GetParam()};
    TileCache tiles = plain.tiles();
    std::mt19937_64 random{1};
};

INSTANTIATE_TEST_SUITE_P(Labels, LabelCounting, testing::Values(1, 33, 1000, 9000, 70'000),
                         testing::PrintToStringParamName());

TEST_P(LabelCounting, ShortReadsWithEachKernel) {
    for (const CountKernels& kernels : CountKernels::supported()) {
        LabelCounter counter(plain.labels, kernels);
        for (unsigned read = 0; read < (plain.labels > 1000 ? 6 : 60); ++read) {
            SCOPED_TRACE(testing::Message() << kernels.name << ", read " << read);
            ASSERT_NO_FATAL_FAILURE(
                expect_counts(random_hits(random, read % 6, read % 4 == 1 ? 8 : 120), counter));
        }
    }
}

TEST_P(LabelCounting, ReadsOfMoreKmersOrHitsThanAreCountedTogether) {
    LabelCounter counter(plain.labels);
    Hits hits(63, {100, 0, 1024, kmer::Strand::forward});
    hits.push_back({100, 0, 1023, kmer::Strand::forward});
    expect_counts(hits, counter);  // 65,535 k-mers
    ++hits.back().kmers;
    expect_counts(hits, counter);
    expect_counts(random_hits(random, 300, 1024), counter);
    expect_counts(random_hits(random, 2500, 3), counter);
}

TEST_P(LabelCounting, StretchesAndLabelledKmers) {
    for (unsigned read = 0; read < 12; ++read) {
        const Hits hits = random_hits(random, read % 6, read % 2 == 0 ? 100 : 1024);
        std::vector<Label> labels = edge_labels(plain.labels);
        for (int i = 0; i < 10; ++i) labels.push_back(static_cast<Label>(random() % plain.labels));
        for (const Label label : labels) {
            constexpr std::uint64_t offset = std::uint64_t{5} << 32;
            std::vector<Range> expected;
            plain.for_each_kmer(hits, [&](std::uint64_t position, std::size_t row) {
                if (!std::ranges::binary_search(plain.rows[row], label)) return;
                if (expected.empty() || expected.back().end != offset + position)
                    expected.push_back({offset + position, 0});
                expected.back().end = offset + position + 1;
            });
            std::vector<Range> stretches;
            add_stretches(hits, tiles, label, offset, stretches);
            ASSERT_EQ(stretches, expected) << "read " << read << ", label " << label;
        }
        if (read % 2 == 1) continue;
        std::uint64_t labelled = 0;
        plain.for_each_kmer(
            hits, [&](std::uint64_t, std::size_t row) { labelled += plain.rows[row].empty() ? 0 : 1; });
        EXPECT_EQ(labelled_kmers(hits, tiles), labelled);
    }
}

TEST(TileBuilder, MakesSharedAndSingleIntervalsOfBothSigns) {
    const PlainIndex plain(1000);
    const TileCache tiles = plain.tiles();
    std::set<std::pair<bool, bool>> kinds;  // whether it is shared, and whether it is negative
    for (kmer::NodeId node = 0; node < PlainIndex::nodes; ++node) {
        const Tile tile = tiles.tile(node);
        ASSERT_EQ(tile.labels_at(node % Tile::nodes), plain.rows[plain.row_of[node]].size()) << node;
        if (node % Tile::nodes != 0) continue;
        for (const bool is_shared : {false, true}) {
            for (const std::uint32_t word : is_shared ? tile.shared() : tile.singles(0))
                kinds.emplace(is_shared, Interval{word}.from() > Interval{word}.to());
        }
    }
    EXPECT_EQ(kinds.size(), 4U);
}

}  // namespace
}  // namespace chromawalk::query
