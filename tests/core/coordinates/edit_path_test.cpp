#include "chromawalk/core/coordinates/edit_path.hpp"

#include <algorithm>
#include <numeric>

#include <gmock/gmock.h>

#include "support/reference_index.hpp"

namespace chromawalk::coordinates {
namespace {

/// The edit distance of `query` to each prefix of `target`.
std::vector<std::size_t> distances_to_prefixes(const std::string& query, const std::string& target) {
    std::vector<std::size_t> row(target.size() + 1);
    std::iota(row.begin(), row.end(), 0U);
    for (const char letter : query) {
        const std::vector<std::size_t> above = row;
        ++row[0];
        for (std::size_t at = 1; at < row.size(); ++at)
            row[at] = std::min(
                {above[at] + 1, row[at - 1] + 1, above[at - 1] + (letter == target[at - 1] ? 0 : 1)});
    }
    return row;
}

TEST(EditPath, HasAsFewEditsAsThePlainTable) {
    std::mt19937_64 random(1);
    for (std::size_t length = 1; length < 270; ++length) {
        const std::string query = test::random_bases(random, length, length % 3 == 0 ? "AC" : "ACGT");
        std::string target = query;
        for (std::size_t edits = random() % (length / 3 + 2); edits > 0; --edits)
            target.replace(random() % (target.size() + 1), random() % 4,
                           test::random_bases(random, random() % 4, "ACGTN"));
        target += test::random_bases(random, 1 + random() % 9);
        const std::vector<std::size_t> distances = distances_to_prefixes(query, target);
        for (const TargetEnd end : {TargetEnd::fixed, TargetEnd::free}) {
            std::size_t in_query = 0;
            std::size_t in_target = 0;
            std::size_t edits = 0;
            for (const CigarRun run : edit_path(query, target, end)) {
                for (std::size_t at = 0; at < run.length; ++at)
                    edits +=
                        run.operation == 'M' && query.at(in_query + at) == target.at(in_target + at) ? 0 : 1;
                in_query += run.query_bases();
                in_target += run.target_bases();
            }
            const std::size_t best =
                std::min_element(distances.begin() + 1, distances.end()) - distances.begin();
            EXPECT_EQ(in_query, length);
            ASSERT_EQ(in_target, end == TargetEnd::fixed ? target.size() : best);
            EXPECT_EQ(edits, distances[in_target]);
        }
    }
}

}  // namespace
}  // namespace chromawalk::coordinates
