#include "chromawalk/core/annotation/label_matrix.hpp"

#include <array>
#include <numeric>
#include <random>
#include <set>

#include <gmock/gmock.h>

#include "chromawalk/core/annotation/binrel_wt.hpp"
#include "chromawalk/core/annotation/brwt.hpp"
#include "chromawalk/core/annotation/columns.hpp"
#include "chromawalk/core/annotation/in_memory.hpp"
#include "chromawalk/core/annotation/rainbowfish.hpp"
#include "chromawalk/core/annotation/row_sweep.hpp"
#include "chromawalk/core/error.hpp"

namespace chromawalk::annotation {
namespace {

using Rows = std::vector<std::vector<Label>>;

/// Neighbouring rows are alike, some are empty, and some repeat.
Rows random_rows(std::uint64_t seed, std::size_t count, Label labels, unsigned per_mille) {
    std::mt19937_64 random(seed);
    Rows rows;
    std::set<Label> row;
    while (rows.size() < count) {
        const bool fresh = random() % 8 == 0;
        for (Label label = 0; label < labels; ++label) {
            if (!fresh && random() % 20 != 0) continue;
            row.erase(label);
            if (random() % 1000 < per_mille) row.insert(label);
        }
        rows.emplace_back(row.begin(), random() % 10 == 0 ? row.begin() : row.end());
    }
    return rows;
}

LabelSets to_sets(std::span<const std::vector<Label>> rows, Label labels) {
    LabelSets sets(labels);
    for (const std::vector<Label>& row : rows) sets.add(row);
    return sets;
}

/// In panels of 700 rows.
template <class Kind, PanelCode (*Encode)(const LabelSets&) = Kind::encode>
struct InPanels {
    static LabelMatrix build(const Rows& rows, Label labels) {
        std::vector<PanelCode> codes;
        std::vector<std::uint32_t> heights;
        for (std::size_t first = 0; first < rows.size(); first += heights.back()) {
            heights.push_back(static_cast<std::uint32_t>(std::min<std::size_t>(700, rows.size() - first)));
            codes.push_back(Encode(to_sets(std::span(rows).subspan(first, heights.back()), labels)));
        }
        const auto load = [](PanelReader& reader, std::uint32_t height,
                             Label count) -> std::unique_ptr<Panel> {
            return std::make_unique<Kind>(reader, height, count);
        };
        return {Panels(
                    heights, labels, [codes](std::size_t panel) { return codes[panel]; }, load),
                std::nullopt};
    }
};

template <std::uint32_t Arity>
PanelCode split(const LabelSets& rows) {
    return encode_brwt(rows, Linkage::split(rows.label_count(), Arity), Arity);
}

template <std::uint32_t Arity>
PanelCode greedy(const LabelSets& rows) {
    return encode_brwt(rows, match_columns(rows, Workers(2)), Arity);
}

/// A `target_width` of 0 declares that all successors are adjacent rows.
RowDiff row_diff_of(const std::vector<std::optional<RowId>>& successors, unsigned target_width,
                    std::uint64_t max_path) {
    const auto load = [=](Range rows) {
        SuccessorCode code;
        for (RowId row = rows.begin; row < rows.end; ++row) code.add(row, successors[row], target_width);
        return Successors(code, rows, successors.size());
    };
    return {{Blocking::of(successors.size(), 8), load}, max_path, target_width > 0};
}

/// With the cheapest adjacent successors, or with random ones that may be anywhere.
template <class Base, bool Jumps>
struct Differenced {
    static LabelMatrix build(const Rows& rows, Label labels) {
        constexpr std::uint64_t max_path = 5;
        const LabelSets sets = to_sets(rows, labels);
        std::vector<std::uint32_t> sizes;
        std::vector<std::uint32_t> distances;
        for (std::size_t row = 0; row < rows.size(); ++row) {
            sizes.push_back(sets[row].size());
            if (row > 0) distances.push_back(distance(sets[row - 1], sets[row]));
        }
        const std::vector<Step> steps = cheapest_steps(sizes, distances, max_path);
        std::vector<std::optional<RowId>> successors;
        LabelSets scratch(labels);
        Rows differences;
        for (RowId row = 0; row < rows.size(); ++row) {
            std::optional<RowId> successor;
            if (!Jumps && steps[row] != Step::anchor)
                successor = steps[row] == Step::next ? row + 1 : row - 1;
            if (Jumps && row % 6 != 0) successor = row * 7919 % (row / 6 + 1) * 6 + row % 6 - 1;
            successors.push_back(successor);
            differences.push_back(
                scratch.add_difference(sets[row], successor ? sets[*successor] : LabelSet()).to_vector());
        }
        return {Base::build(differences, labels).panels,
                row_diff_of(successors, Jumps ? bits::width_below(rows.size()) : 0, max_path)};
    }
};

template <class Builder>
class EveryRepresentation : public testing::Test {};

using Builders = testing::Types<
    InPanels<Columns>, InPanels<FlatRows>, InPanels<Rainbowfish>, InPanels<BinRelWt<bits::BitVector>>,
    InPanels<BinRelWt<bits::RrrVector>>, InPanels<Brwt, split<2>>, InPanels<Brwt, split<5>>,
    InPanels<Brwt, greedy<2>>, InPanels<Brwt, greedy<32>>, Differenced<InPanels<Columns>, false>,
    Differenced<InPanels<Brwt, greedy<32>>, false>, Differenced<InPanels<Brwt, greedy<32>>, true>>;
TYPED_TEST_SUITE(EveryRepresentation, Builders, );

void expect_answers(const LabelMatrix& matrix, const Rows& rows, Label labels) {
    ASSERT_EQ(matrix.row_count(), rows.size());
    for (const RowId stride : {1, 3, 101}) {
        std::vector<RowId> asked;
        for (RowId row = stride / 2; row < rows.size(); row += stride) asked.push_back(row);
        const LabelSets found = matrix.labels_of(asked, Workers(3));
        ASSERT_EQ(found.size(), asked.size());
        for (std::size_t i = 0; i < asked.size(); ++i)
            ASSERT_EQ(found[i].to_vector(), rows[asked[i]]) << "row " << asked[i];
    }
    for (Label label = 0; label < labels; label += labels / 4 + 1) {
        for (const Range some : {Range{0, rows.size()}, Range{0, rows.size()}.part(1, 3)}) {
            std::vector<RowId> expected;
            for (RowId row = some.begin; row < some.end; ++row) {
                if (std::ranges::binary_search(rows[row], label)) expected.push_back(row);
            }
            ASSERT_EQ(matrix.rows_of(label, some), expected) << "label " << label;
        }
    }
}

TYPED_TEST(EveryRepresentation, AnswersLikePlainLists) {
    for (const auto& [count, labels, per_mille] :
         std::vector<std::tuple<std::size_t, Label, unsigned>>{{0, 3, 500},
                                                               {1, 1, 1000},
                                                               {40, 1, 500},
                                                               {30, 9, 0},
                                                               {63, 32, 1000},
                                                               {2500, 33, 300},
                                                               {1500, 300, 20},
                                                               {200, 700, 900}}) {
        SCOPED_TRACE(fmt::format("{} rows, {} labels", count, labels));
        const Rows rows = random_rows(count + labels, count, labels, per_mille);
        expect_answers(TypeParam::build(rows, labels), rows, labels);
    }
}

void expect_changes(const LabelMatrix& matrix, const Rows& rows, std::span<const RowId> asked) {
    RowSweep sweep(matrix);
    for (std::vector<Label> before; !asked.empty(); asked = asked.subspan(1)) {
        const std::vector<Label>& row = rows[asked.front()];
        sweep.move_to_first(asked);
        std::vector<Label> expected;
        std::ranges::set_symmetric_difference(before, row, std::back_inserter(expected));
        std::vector changes(sweep.changes().begin(), sweep.changes().end());
        std::ranges::sort(changes);
        ASSERT_EQ(changes, expected) << "row " << asked.front();
        ASSERT_EQ(sweep.labels().view().to_vector(), row) << "row " << asked.front();
        before = row;
    }
}

TYPED_TEST(EveryRepresentation, TellsTheChangesFromRowToRow) {
    const Rows rows = random_rows(7, 1600, 70, 300);
    std::mt19937_64 random(7);
    std::vector<RowId> asked;  // with repeats, neighbours and gaps
    for (RowId row = 0; row < rows.size(); row += random() % 5 == 0 ? random() % 6 : 1) asked.push_back(row);
    expect_changes(TypeParam::build(rows, 70), rows, asked);
}

TEST(RowSweep, TakesFewerRowsAtOnceWhereTheyAreLarge) {
    const Rows rows = random_rows(8, 1100, 600, 900);
    std::vector<RowId> asked(rows.size());
    std::iota(asked.begin(), asked.end(), 0);
    expect_changes(InPanels<Columns>::build(rows, 600), rows, asked);
}

std::uint64_t bits_of(const PanelCode& code) {
    return code.shape.size() + code.pool.marks.size() + code.pool.lows.size();
}

TEST(MultiBrwt, MatchingFindsRepeatedColumnsAndRelaxationHelps) {
    std::mt19937_64 random(5);
    LabelSets rows(200);
    for (int row = 0; row < 5000; ++row) {
        std::vector<Label> labels;
        for (Label first = 0; first < 50; ++first) {
            if (random() % 50 == 0)
                labels.insert(labels.end(), {first, first + 50, first + 100, first + 150});
        }
        rows.add(labels);
    }
    EXPECT_LT(bits_of(greedy<2>(rows)), bits_of(split<2>(rows)) / 2);
    EXPECT_LT(bits_of(greedy<32>(rows)), bits_of(greedy<2>(rows)));
    EXPECT_LT(bits_of(greedy<32>(rows)), bits_of(Columns::encode(rows)) / 3);
}

TEST(RowDiff, RefusesACycleAndAPathPastTheLimit) {
    const Rows rows(4, {0});
    const auto decode = [&](const std::vector<std::optional<RowId>>& successors, std::uint64_t max_path) {
        const LabelMatrix matrix{InPanels<Columns>::build(rows, 1).panels,
                                 row_diff_of(successors, 2, max_path)};
        return matrix.labels_of(std::array<RowId, 1>{0}, Workers())[0].contains(0);
    };
    EXPECT_FALSE(decode({1, 2, 3, std::nullopt}, 3));
    EXPECT_THROW(decode({1, 2, 3, std::nullopt}, 2), Inconsistent);
    EXPECT_THROW(decode({1, 2, 0, std::nullopt}, 1000), Inconsistent);
}

/// The set bits that `steps` store, or nothing if they break the limit.
std::optional<std::uint64_t> cost_of(const std::vector<Step>& steps, const std::vector<std::uint32_t>& sizes,
                                     const std::vector<std::uint32_t>& distances, std::uint64_t max_path) {
    std::uint64_t cost = 0;
    for (std::size_t row = 0; row < steps.size(); ++row) {
        for (std::size_t at = row, taken = 0; steps[at] != Step::anchor;) {
            at = steps[at] == Step::next ? at + 1 : at - 1;
            if (++taken > max_path || at >= steps.size()) return std::nullopt;
        }
        cost += steps[row] == Step::anchor ? sizes[row] : distances[steps[row] == Step::next ? row : row - 1];
    }
    return cost;
}

TEST(CheapestSteps, CostNoMoreThanAnyOtherChoice) {
    std::mt19937_64 random(6);
    for (int trial = 0; trial < 100; ++trial) {
        std::vector<std::uint32_t> sizes(7);
        std::vector<std::uint32_t> distances(6);
        for (std::uint32_t& size : sizes) size = static_cast<std::uint32_t>(random() % 30);
        for (std::uint32_t& one : distances) one = static_cast<std::uint32_t>(random() % 12);
        const std::uint64_t max_path = trial % 5;
        std::uint64_t best = UINT64_MAX;
        for (int choice = 0; choice < 2187; ++choice) {
            std::vector<Step> steps;
            for (int rest = choice; steps.size() < 7; rest /= 3)
                steps.push_back(static_cast<Step>(rest % 3 - 1));
            best = std::min(best, cost_of(steps, sizes, distances, max_path).value_or(best));
        }
        EXPECT_EQ(cost_of(cheapest_steps(sizes, distances, max_path), sizes, distances, max_path), best);
    }
}

}  // namespace
}  // namespace chromawalk::annotation
