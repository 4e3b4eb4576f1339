#include "chromawalk/core/graph/triangles.hpp"

#include <cstdint>
#include <vector>

#include <gmock/gmock.h>

#include "core/graph/plain_graph.hpp"

namespace chromawalk::test {
namespace {

std::vector<std::uint64_t> triangles_by_definition(const PlainGraph& plain) {
    std::vector<std::uint64_t> counts(plain.nodes);
    for (Node a = 0; a < plain.nodes; ++a) {
        for (Node b = 0; b < a; ++b) {
            for (Node c = 0; c < b && plain.joins(a, b); ++c) {
                if (!plain.joins(a, c) || !plain.joins(b, c)) continue;
                for (const Node corner : {a, b, c}) ++counts[corner];
            }
        }
    }
    return counts;
}

TEST(Triangles, ThreadsCountAlikeWithArraysAndHashTables) {
    for (unsigned seed = 0; seed < 80; seed += 2) {
        const PlainGraph plain(seed, 120);
        const graph::DegreeOrder order(plain.build());
        for (const Node direct_nodes : {0U, plain.nodes / 2, plain.nodes}) {
            std::vector<std::uint64_t> counts(plain.nodes);
            Workers(3).for_each(3, [&](std::size_t task, unsigned) {
                graph::TriangleCounter counter(order, counts, direct_nodes);
                for (auto node = static_cast<Node>(task); node < plain.nodes; node += 3)
                    counter.count_from(node);
                counter.flush();
            });
            EXPECT_EQ(counts, triangles_by_definition(plain)) << seed << ' ' << direct_nodes;
        }
    }
}

}  // namespace
}  // namespace chromawalk::test
