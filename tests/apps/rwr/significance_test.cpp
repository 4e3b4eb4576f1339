#include "chromawalk/core/rwr/significance.hpp"

#include <algorithm>
#include <map>
#include <random>
#include <set>
#include <sstream>

#include <fmt/format.h>
#include <gmock/gmock.h>

#include "support/program.hpp"
#include "support/temp_dir.hpp"

namespace chromawalk::test {
namespace {

using testing::HasSubstr;

struct Verdicts {
    std::map<std::string, std::set<unsigned>> hits;  // by set
    unsigned naive_sets = 0;  // those with hits if only reached nodes were tests: the negative control
};

class RwrSignificance : public testing::Test {
protected:
    Outcome rwr(std::vector<std::string> options, unsigned ranks = 0) const {
        options.insert(options.begin(),
                       {"rwr", dir.write("edges", edges), "--queries", dir.write("sets", sets)});
        return run(options, ranks);
    }

    Verdicts verdicts(const std::string& steps, std::vector<std::string> options = {}) const {
        options.insert(options.end(), {"--steps", steps});
        const Outcome outcome = rwr(options);
        EXPECT_EQ(outcome.status, 0) << outcome.err;
        Verdicts found;
        std::map<std::string, std::vector<double>> p_values;
        std::istringstream lines(outcome.out.substr(outcome.out.find('\n') + 1));
        for (std::string set, node, p, q, other; lines >> set >> node >> other >> other >> p >> q;) {
            std::getline(lines, other);
            if (p == "NA") continue;
            p_values[set].push_back(std::stod(p));
            if (std::stod(q) < 0.05) found.hits[set].insert(std::stoi(node));
        }
        for (const auto& [set, values] : p_values)
            found.naive_sets += std::ranges::min(rwr::benjamini_hochberg(values, values.size())) < 0.05;
        return found;
    }

    /// Like protein hits: node n is in family n / 10, and families are dense, weighted and apart.
    void make_families(unsigned nodes) {
        for (unsigned node = 0; node < nodes; ++node) {
            for (unsigned other = node / 10 * 10; other < node; ++other) {
                if (other + 1 == node || random() % 3 > 0)
                    edges += fmt::format("{} {} {}\n", node, other, 30 + random() % 300);
            }
        }
    }

    void draw_sets(unsigned nodes) {
        for (unsigned member = 0; member < 200 * 3; ++member)
            sets += fmt::format("s{} {}\n", member / 3, random() % nodes);
    }

    void expect_few_false_discoveries() const {
        for (const std::string steps : {"1", "2", "all"}) {
            const Verdicts found = verdicts(steps);
            EXPECT_LE(found.hits.size(), 20) << steps;
            if (steps != "all") {
                EXPECT_GT(found.naive_sets, 100) << steps;
            }
        }
    }

    TempDir dir;
    std::mt19937 random{1};
    std::string edges;
    std::string sets;
};

TEST_F(RwrSignificance, RandomSetsOfARingSeldomHaveHits) {
    for (unsigned node = 0; node < 600; ++node) edges += fmt::format("{} {}\n", node, (node + 1) % 600);
    draw_sets(600);
    expect_few_false_discoveries();
}

TEST_F(RwrSignificance, RandomSetsOfFamiliesSeldomHaveHits) {
    make_families(1500);
    draw_sets(1500);
    expect_few_false_discoveries();
}

TEST_F(RwrSignificance, HalfAFamilyFindsTheRestOnAnyLayout) {
    make_families(1500);
    std::map<std::string, std::set<unsigned>> expected;
    for (unsigned node = 0; node < 400; node += 2) {
        sets += fmt::format("s{} {}\n", node / 10, node);
        expected[fmt::format("s{}", node / 10)].insert(node + 1);
    }
    for (const std::string steps : {"2", "all"}) EXPECT_EQ(verdicts(steps).hits, expected) << steps;

    const std::string table = rwr({"-t", "1"}).out;
    for (const unsigned ranks : {2, 3, 5}) EXPECT_EQ(rwr({"-t", "2"}, ranks).out, table);
    EXPECT_THAT(rwr({"--replicates", "1000"}).err, HasSubstr("1000 replicates are too few"));
    EXPECT_THAT(rwr({"--max-replicates", "1500"}).err, HasSubstr("needs --max-replicates 59800"));
    EXPECT_EQ(rwr({"--max-replicates", "1500", "--replicates", "9"}).status, 2);
}

TEST_F(RwrSignificance, SetsOfHubsHaveFalseHitsUnlessEachDegreeIsMatched) {
    constexpr unsigned hubs = 120;  // in four cliques
    for (unsigned node = 0; node < hubs; ++node) {
        for (unsigned other = node / 30 * 30; other < node; ++other)
            edges += fmt::format("{} {} {}\n", node, other, 1 + random() % 9);
    }
    for (unsigned node = hubs; node < 1500; node += 2) edges += fmt::format("{} {} 1\n", node, node + 1);
    for (unsigned member = 0; member < 20 * 8; ++member)
        sets += fmt::format("s{} {}\n", member / 8, member % 8 == 0 ? hubs + member : random() % hubs);
    EXPECT_GT(verdicts("2").hits.size(), 10);
    EXPECT_THAT(rwr({"--replicates", "2000"}).err, HasSubstr("pass --match-each-degree"));
    EXPECT_LE(verdicts("2", {"--match-each-degree"}).hits.size(), 2);
}

TEST_F(RwrSignificance, APageOfALargeSetStillShowsItsHits) {
    make_families(1500);
    for (unsigned node = 0; node < 300; ++node) sets += node % 10 == 0 ? "" : fmt::format("s {}\n", node);
    ASSERT_EQ(rwr({"--html", dir.path("page")}).status, 0);
    EXPECT_THAT(read_file(dir.path("page")), testing::AllOf(HasSubstr("<circle class=\"significant\""),
                                                            HasSubstr("<tr class=\"significant\"")));
}

TEST_F(RwrSignificance, WarnsWhereRandomSetsFallIntoTheFamilyItself) {
    make_families(1500);
    for (unsigned node = 2000; node < 2030; ++node) {
        for (unsigned other = 2000; other < node; ++other) edges += fmt::format("{} {} 50\n", node, other);
    }
    sets = "s 2000\ns 2001\ns 2002\n";
    EXPECT_THAT(rwr({"--html", dir.path("page")}).err, HasSubstr("100% of the nodes of similar degree"));
    EXPECT_THAT(read_file(dir.path("page")), HasSubstr("100% of the nodes of similar degree"));
    EXPECT_EQ(verdicts("2", {"--degree-range", "30"}).hits["s"].size(), 27);
}

}  // namespace
}  // namespace chromawalk::test
