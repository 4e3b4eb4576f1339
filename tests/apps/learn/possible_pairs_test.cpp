#include <map>
#include <random>
#include <set>
#include <sstream>
#include <string>
#include <vector>

#include <fmt/format.h>
#include <gmock/gmock.h>
#include <nlohmann/json.hpp>

#include "support/program.hpp"
#include "support/temp_dir.hpp"

namespace chromawalk::test {
namespace {

using testing::HasSubstr;

/// Random edges from the nodes `from`0, `from`1, ... to those of `to`, of which there are 200 each, between
/// numbers that are equal modulo `communities`.
std::string lines_between(char from, char to, unsigned count, unsigned communities = 1) {
    std::mt19937 random(from + to);
    std::string lines;
    for (unsigned i = 0; i < count; ++i) {
        const auto source = random() % 200;
        const auto target = random() % (200 / communities) * communities + source % communities;
        lines += fmt::format("{}{}\t{}{}\n", from, source, to, target);
    }
    return lines;
}

class PossibleEdges : public testing::Test {
protected:
    struct Aurocs {
        double network;
        double baseline;
    };

    [[nodiscard]] std::vector<std::string> command(const std::string& edges,
                                                   std::vector<std::string> options) const {
        options.insert(options.begin(),
                       {"predict", "edges", dir.write("edges.tsv", edges), "--dimensions", "16", "--length",
                        "60", "--epochs", "8", "--window", "1", "-t", "1"});
        return options;
    }

    [[nodiscard]] Aurocs aurocs(const std::string& edges, std::vector<std::string> options = {}) const {
        options.emplace_back("--json");
        const auto figures = nlohmann::json::parse(output_of(command(edges, options)));
        return {figures["mean"]["auroc"].get<double>(), figures["baseline"]["mean"]["auroc"].get<double>()};
    }

    void expect_chance(const std::string& edges, std::vector<std::string> options = {}) const {
        options.insert(options.end(), {"--non-edges", ""});
        for (const char* law : {"uniform", "degree"}) {
            options.back() = law;
            const Aurocs found = aurocs(edges, options);
            EXPECT_NEAR(found.network, 0.5, 0.04) << law;
            EXPECT_NEAR(found.baseline, 0.5, 0.04) << law;
        }
    }

    /// A node's type is its first letter.
    [[nodiscard]] std::string write_types(const std::string& letters) const {
        std::string lines;
        for (const char letter : letters) {
            for (unsigned i = 0; i < 200; ++i) lines += fmt::format("{0}{1}\t{0}\n", letter, i);
        }
        return dir.write("nodes.tsv", lines);
    }

    /// The first letters of the two nodes of each row, with the lower first.
    static std::vector<std::string> initials_in(const std::string& table) {
        std::vector<std::string> initials;
        std::istringstream lines(table.substr(table.find('\n') + 1));
        for (std::string line; std::getline(lines, line);) {
            const char other = line[line.find('\t') + 1];
            initials.push_back(line[0] < other ? std::string{line[0], other} : std::string{other, line[0]});
        }
        return initials;
    }

    const TempDir dir;
    const std::string noise = lines_between('a', 'b', 3000);
};

TEST_F(PossibleEdges, BipartiteNoiseScoresChanceUnlessAllPairsCount) {
    expect_chance(noise);
    expect_chance(noise, {"--directed"});
    EXPECT_GT(aurocs(noise, {"--possible-pairs", "all"}).network, 0.7);
    EXPECT_GT(aurocs(noise, {"--possible-pairs", "all", "--non-edges", "degree"}).network, 0.7);
}

TEST_F(PossibleEdges, NearlyBipartiteNoiseScoresChance) {
    expect_chance(lines_between('a', 'a', 40) + noise);
}

TEST_F(PossibleEdges, TypedNoiseScoresChanceHoweverDenseEachPairOfTypesIs) {
    const std::string edges = noise + lines_between('b', 'b', 1000) + lines_between('b', 'c', 1200);
    expect_chance(edges, {"--nodes", write_types("abc")});
    EXPECT_GT(aurocs(edges, {"--nodes", write_types("abc"), "--possible-pairs", "all"}).network, 0.65);
}

TEST_F(PossibleEdges, PlantedCommunitiesAreStillFound) {
    const Aurocs found = aurocs(lines_between('a', 'b', 3000, 4) + lines_between('a', 'b', 100));
    EXPECT_GT(found.network, 0.8);
    EXPECT_NEAR(found.baseline, 0.5, 0.06);
}

TEST_F(PossibleEdges, EqualDegreesPutTheBaselineBelowChanceWithAWarning) {
    std::mt19937 random(1);
    std::string edges;
    for (unsigned i = 0; i < 1500; ++i) edges += fmt::format("a{}\tb{}\n", i / 5, random() % 60);
    EXPECT_THAT(run(command(edges, {})).err, HasSubstr("below chance"));
    EXPECT_NEAR(aurocs(edges, {"--non-edges", "degree"}).baseline, 0.5, 0.04);
}

TEST_F(PossibleEdges, CandidatesCrossTheSidesOnAnyLayoutAndGivenPairsNeedNot) {
    const std::vector<std::string> all_new =
        command(noise, {"--top", "100000", "--cache", dir.path("cache")});
    const Outcome alone = run(all_new);
    EXPECT_THAT(alone.err, HasSubstr("across the two sides"));
    EXPECT_THAT(initials_in(alone.out),
                testing::AllOf(testing::Each("ab"), testing::SizeIs(testing::Gt(37'000))));
    EXPECT_TRUE(output_of(all_new, 3) == alone.out);
    EXPECT_THAT(run(command(noise, {"--top", "5", "--within", "2"})).err, HasSubstr("raise --within"));

    const Outcome given = run(command(noise, {"--pairs", dir.write("pairs.tsv", "a1\ta2\na1\tb2\n")}));
    EXPECT_THAT(initials_in(given.out), testing::ElementsAre("aa", "ab"));
    EXPECT_THAT(given.err, HasSubstr("nothing like 1 of the pairs"));
}

TEST_F(PossibleEdges, ARarePairOfTypesDoesNotFloodTheCandidates) {
    const std::string edges = lines_between('a', 'b', 3000, 4) + lines_between('a', 'a', 20, 4);
    EXPECT_THAT(initials_in(output_of(command(edges, {"--nodes", write_types("ab"), "--top", "1000"}))),
                testing::Each("ab"));
}

TEST_F(PossibleEdges, HoldoutsDrawTheirNegativesLikeTheEdges) {
    const std::string edges =
        dir.write("edges.tsv", lines_between('a', 'b', 900) + lines_between('c', 'c', 1200));
    const auto tally = [&](std::vector<std::string> options) {
        options.insert(options.begin(), {"graph", "holdout", edges, "--nodes", write_types("abc")});
        const std::string table = output_of(options);
        const std::vector<std::string> initials = initials_in(table);
        std::map<std::string, int> surplus;  // of edges over negatives
        std::set<std::string> pairs;
        std::istringstream lines(table.substr(table.find('\n') + 1));
        for (std::string line; std::getline(lines, line);) {
            surplus[initials[pairs.size()]] += line.ends_with('1') ? 1 : -1;
            EXPECT_TRUE(pairs.insert(line.substr(0, line.find("\t1\t"))).second) << line;
        }
        return surplus;
    };
    const auto is_small = testing::AllOf(testing::Ge(-12), testing::Le(12));
    EXPECT_THAT(tally({}),
                testing::ElementsAre(testing::Pair("ab", is_small), testing::Pair("cc", is_small)));
    EXPECT_EQ(tally({"--negatives", "26"}).size(), 2);
    EXPECT_EQ(tally({"--possible-pairs", "all"}).size(), 6);
    EXPECT_THAT(run({"graph", "holdout", edges, "--nodes", write_types("abc"), "--negatives", "30"}).err,
                HasSubstr("negatives are drawn from all pairs"));
}

TEST_F(PossibleEdges, AMultigraphsNegativesFollowItsTypedEdges) {
    std::string edges = "source\ttarget\ttype\n";
    for (unsigned i = 0; i < 200; ++i)
        edges += fmt::format("a{0}\tb{0}\tx\na{0}\tb{0}\ty\na{0}\tc{0}\tx\n", i);
    const std::vector<std::string> initials = initials_in(
        output_of({"graph", "holdout", dir.write("edges.tsv", edges), "--nodes", write_types("abc"),
                   "--type-column", "type", "--multigraph", "--scheme", "random"}));
    EXPECT_NEAR(static_cast<double>(std::ranges::count(initials, "ab")), 800, 1);
    EXPECT_NEAR(static_cast<double>(std::ranges::count(initials, "ac")), 400, 1);
}

TEST_F(PossibleEdges, AMultigraphsPairsGetAllTheirTypes) {
    const auto typed = [](bool by_chance) {
        std::mt19937 random(1);
        std::string edges = "source\ttarget\ttype\n";
        for (unsigned community = 0; community < 3; ++community) {
            const char letter = static_cast<char>('a' + community);
            std::istringstream lines(lines_between(letter, letter, 1200));
            for (std::string line; std::getline(lines, line);) {
                const auto types = 1 + (by_chance ? random() % 3 : community);
                if (types % 2 == 1) edges += fmt::format("{}\tbinds\n", line);
                if (types >= 2) edges += fmt::format("{}\ttreats\n", line);
            }
        }
        return edges;
    };
    const auto figures = [&](bool by_chance) {
        return nlohmann::json::parse(output_of(
            command(typed(by_chance), {"--type-column", "type", "--multigraph", "--holdouts", "1", "--json",
                                       "--predictions", dir.path("new.tsv"), "--pairs",
                                       dir.write("pairs.tsv", "a1\ta2\nc1\tc2\n")})))["edge_types"]["mean"];
    };
    EXPECT_NEAR(figures(true)["auroc"].get<double>(), 0.5, 0.06);
    EXPECT_GT(figures(false)["accuracy"].get<double>(), 0.95);
    EXPECT_THAT(
        read_file(dir.path("new.tsv")),
        testing::AllOf(HasSubstr("\tbinds\t"), testing::ContainsRegex("binds[|]treats|treats[|]binds")));
}

}  // namespace
}  // namespace chromawalk::test
