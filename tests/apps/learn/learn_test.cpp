#include <filesystem>
#include <sstream>

#include <fmt/format.h>
#include <gmock/gmock.h>
#include <nlohmann/json.hpp>

#include "support/communities.hpp"
#include "support/program.hpp"
#include "support/temp_dir.hpp"

namespace chromawalk::test {
namespace {

using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::Not;
using testing::StartsWith;
using Json = nlohmann::json;
using Words = std::vector<std::string>;

/// Small enough to be quick.
Words quick(Words words) {
    words.insert(words.end(), {"--dimensions", "16", "--length", "30", "--epochs", "6", "-t", "1"});
    return words;
}

std::vector<Words> rows_of(const std::string& table) {
    std::vector<Words> rows;
    std::istringstream lines(table);
    for (std::string line; std::getline(lines, line);) {
        std::istringstream cells(line);
        Words& row = rows.emplace_back();
        for (std::string cell; std::getline(cells, cell, '\t');) row.push_back(cell);
    }
    return rows;
}

unsigned community_of(const std::string& name) {
    return static_cast<unsigned>(std::stoul(name.substr(1)) % 4);
}

class Learning : public testing::Test {
protected:
    /// `label_of` a community; every tenth node has none.
    template <class LabelOf>
    std::string write_labels(LabelOf label_of) const {
        std::string lines;
        for (graph::Node node = 0; node < communities.nodes; ++node) {
            if (node / 4 % 10 != 0)
                lines += fmt::format("{}\t{}\n", Communities::name(node), label_of(node % 4));
        }
        return dir.write("labels.tsv", lines);
    }

    const TempDir dir;
    const Communities communities{200, 4, 1500};
    const std::string graph = dir.write("edges.tsv", communities.text());
};

TEST_F(Learning, EmbedWritesWord2vecTextAndReusesItsCacheOnlyForTheSameWork) {
    const Words command = quick({"embed", graph, "--cache", dir.path("cache")});
    const Outcome first = run(command);
    EXPECT_THAT(first.out, StartsWith("200 16\nn"));
    EXPECT_THAT(first.err, AllOf(HasSubstr("epoch 1 of 6: loss 0."), Not(HasSubstr("reused"))));
    const Outcome again = run(command, 2);
    EXPECT_EQ(again.out, first.out);
    EXPECT_THAT(again.err, HasSubstr("reused"));

    std::filesystem::resize_file(std::filesystem::directory_iterator(dir.path("cache"))->path(), 5000);
    const Outcome damaged = run(command);
    EXPECT_THAT(damaged.err, HasSubstr("training anew"));
    EXPECT_EQ(damaged.out, first.out);

    EXPECT_NE(output_of(quick({"embed", graph, "--cache", dir.path("cache"), "-q", "2"})), first.out);
    dir.write("edges.tsv", communities.text() + "n0\tn1\n");
    EXPECT_NE(output_of(command), first.out);
}

TEST_F(Learning, ADivergingLossEndsAllRanksAndLeavesNoFile) {
    for (const char* model : {"skipgram", "cbow", "glove"}) {
        const Outcome outcome = run(
            quick({"embed", graph, "--model", model, "--learning-rate", "500", "-o", dir.path("v.h5")}), 2);
        EXPECT_EQ(outcome.status, 1);
        EXPECT_THAT(errors_of(outcome),
                    ElementsAre(AllOf(HasSubstr("diverged"), HasSubstr("--learning-rate"))));
        EXPECT_FALSE(std::filesystem::exists(dir.path("v.h5")));
    }
    EXPECT_THAT(run(quick({"predict", "edges", graph, "--network-rate", "1000"})).err,
                HasSubstr("lower --network-rate"));
}

TEST_F(Learning, EdgesOfARandomGraphCannotBePredictedUnlessTheEmbeddingSawThem) {
    const std::string noise = dir.write("noise.tsv", Communities(1000, 1, 3000).text());
    const auto with_room_to_memorise = [](Words words) {
        words.insert(words.end(), {"--dimensions", "64", "--length", "30", "-t", "1"});
        return words;
    };
    const Json honest = Json::parse(output_of(with_room_to_memorise({"predict", "edges", noise, "--json"})));
    EXPECT_NEAR(honest["mean"]["auroc"].get<double>(), 0.5, 0.03);

    output_of(with_room_to_memorise({"embed", noise, "-o", dir.path("seen.npy")}));
    const Outcome leaky = run({"predict", "edges", noise, "--json", "--embedding", dir.path("seen.npy")});
    EXPECT_THAT(leaky.err, HasSubstr("may have seen the test edges"));
    EXPECT_GT(Json::parse(leaky.out)["mean"]["auroc"].get<double>(), 0.8);
}

TEST_F(Learning, EdgesAndTheirTypesArePredictedAlikeOnAnyRanks) {
    std::string typed = "source\ttarget\tkind\n";
    for (const auto [a, b] : communities.edges.ends) typed += fmt::format("n{}\tn{}\tt{}\n", a, b, a % 2);
    const Words command = quick({"predict", "edges", dir.write("typed.tsv", typed), "--type-column", "kind",
                                 "--holdouts", "2", "--json"});
    const std::string alone = output_of(command);
    const Json figures = Json::parse(alone);
    EXPECT_GT(figures["mean"]["auroc"].get<double>(), 0.8);
    EXPECT_LT(figures["baseline"]["mean"]["auroc"].get<double>(), 0.6);
    EXPECT_GT(figures["std"]["auprc"].get<double>(), 0);
    EXPECT_GT(figures["edge_types"]["mean"]["accuracy"].get<double>(), 0.9);
    EXPECT_EQ(output_of(command, 3), alone);
}

TEST_F(Learning, TheBestNewPairsLieWithinCommunitiesOnAnyLayout) {
    output_of(quick({"embed", graph, "-o", dir.path("v.h5")}));
    Words command{"predict", "edges", graph, "--embedding", dir.path("v.h5"), "--top", "20", "-t", "1"};
    const std::string alone = output_of(command);
    const std::vector<Words> rows = rows_of(alone);
    ASSERT_EQ(rows.size(), 21U);
    EXPECT_THAT(rows[0], ElementsAre("source", "target", "score", "degree_product", "is_edge"));
    for (const Words& row : std::span(rows).subspan(1)) {
        EXPECT_EQ(community_of(row[0]), community_of(row[1]));
        EXPECT_EQ(row[4], "0");
    }
    command.back() = "2";
    EXPECT_EQ(output_of(command, 3), alone);
}

TEST_F(Learning, GivenPairsKeepTheirOrderAndUnknownNamesScoreNA) {
    const std::string pairs = dir.write("pairs.csv", "from,to\nn0,n4\n=n1,n2\nn0,n1\n");
    const Outcome outcome = run(quick({"predict", "edges", graph, "--pairs", pairs, "--predictions",
                                       dir.path("scores.tsv"), "--holdouts", "1"}));
    EXPECT_THAT(outcome.out,
                AllOf(StartsWith("task\tmodel\tholdout\tauroc"), HasSubstr("edges\tdegree_product\tmean")));
    EXPECT_THAT(outcome.err, HasSubstr("pairs.csv:3: there is no node '=n1'"));
    const std::vector<Words> rows = rows_of(read_file(dir.path("scores.tsv")));
    ASSERT_EQ(rows.size(), 4U);
    EXPECT_GT(std::stod(rows[1][2]), std::stod(rows[3][2]));
    EXPECT_THAT(rows[2], ElementsAre("'=n1", "n2", "NA", "NA", "NA"));
}

TEST_F(Learning, UnlabelledNodesGetTheLabelsOfTheirCommunity) {
    const std::string labels = write_labels(
        [](unsigned community) { return community == 3 ? "c1|c3" : fmt::format("c{}", community); });
    const Json figures = Json::parse(output_of(quick({"predict", "labels", graph, "--labels", labels,
                                                      "--json", "--predictions", dir.path("new.tsv")}),
                                               2));
    EXPECT_GT(figures["mean"]["accuracy"].get<double>(), 0.95);
    const std::vector<Words> rows = rows_of(read_file(dir.path("new.tsv")));
    ASSERT_EQ(rows.size(), 1U + 20 + 5);
    for (const Words& row : std::span(rows).subspan(1)) {
        const unsigned community = community_of(row[0]);
        EXPECT_THAT(row[1], testing::AnyOf(fmt::format("c{}", community), community == 3 ? "c1" : ""));
    }
}

TEST_F(Learning, FeaturesTellWhatARandomGraphCannot) {
    const std::string noise = dir.write("noise.tsv", Communities(200, 1, 1500).text());
    std::string features;
    for (unsigned node = 0; node < 200; ++node)
        features += fmt::format("n{},{},{}\n", node, 1000 + node % 2, node / 2 % 2);
    Words command = quick({"predict", "labels", noise, "--labels", write_labels([](unsigned c) { return c; }),
                           "--json", "--hops", "0", "--dropout", "0"});
    EXPECT_LT(Json::parse(output_of(command))["mean"]["accuracy"].get<double>(), 0.45);
    command.insert(command.end(), {"--features", dir.write("features.csv", features)});
    EXPECT_GT(Json::parse(output_of(command))["mean"]["accuracy"].get<double>(), 0.95);
}

TEST_F(Learning, ClassesThatCannotBeTestedAreNamed) {
    const auto with_labels = [&](std::string_view lines) {
        return run(quick({"predict", "labels", graph, "--labels", dir.write("few.tsv", lines)}));
    };
    EXPECT_THAT(with_labels("n0 a\nn4 a\nn8 a\nn1 b\n").err, HasSubstr("the class 'b' has one member"));
    EXPECT_THAT(errors_of(with_labels("n0 a\nn4 a\n")),
                ElementsAre(HasSubstr("every node has the label 'a'")));
    EXPECT_THAT(errors_of(with_labels("n0 a\nn1 b\n")), ElementsAre(HasSubstr("leave none to test")));
}

TEST_F(Learning, LabelsComeFromStandardInputOnSeveralRanksAndAnIsolatedNodeIsInDoubt) {
    const std::string labels = write_labels([](unsigned community) { return community; });
    const Words command = quick({"predict", "labels", graph, "--nodes", dir.write("nodes.txt", "lone\n"),
                                 "--labels", "-", "--holdouts", "0"});
    const std::vector<Words> rows = rows_of(shell(command_for(command, 3) + " < " + quote(labels)).out);
    ASSERT_EQ(rows.size(), 1U + 21);
    EXPECT_EQ(rows[1][0], "lone");
    EXPECT_LT(std::stod(rows[1][2]), 0.5);
}

TEST_F(Learning, NoResultReplacesAnInputOrAnotherResult) {
    const std::string edges = dir.write("v.names.txt", communities.text());
    for (const Words& command : {Words{"predict", "edges", edges, "--top", "1", "--predictions", edges},
                                 Words{"embed", edges, "-o", dir.path("v.npy")}}) {
        EXPECT_THAT(errors_of(run(quick(command))), ElementsAre(HasSubstr("would overwrite this input")));
    }
    EXPECT_EQ(read_file(edges), communities.text());
    EXPECT_EQ(
        run({"predict", "edges", edges, "--top", "1", "-o", dir.path("a"), "--predictions", dir.path("./a")})
            .status,
        2);
}

TEST_F(Learning, TestsThatFlatterOrSayNothingAreMarked) {
    std::string both_ways = communities.text();
    for (const auto [a, b] : communities.edges.ends) both_ways += fmt::format("n{}\tn{}\n", b, a);
    EXPECT_THAT(
        run(quick({"predict", "edges", dir.write("both.tsv", both_ways), "--directed", "--holdouts", "1"}))
            .err,
        HasSubstr("100% of the edges have a reverse"));
    const std::string labels = dir.write("few.tsv", "n0 a\nn4 a\nn8 a\nn1 b\n");
    EXPECT_TRUE(Json::parse(output_of(
        quick({"predict", "labels", graph, "--labels", labels, "--json"})))["mean"]["auroc"]
                    .is_null());
}

TEST_F(Learning, AWideWindowAroundAHubDoesNotDiverge) {
    std::string star;
    for (unsigned leaf = 0; leaf < 60; ++leaf) star += fmt::format("hub\tn{}\n", leaf);
    EXPECT_THAT(
        output_of({"embed", dir.write("star.tsv", star), "--window", "100", "--epochs", "2", "-t", "1"}),
        StartsWith("61 100"));
}

TEST_F(Learning, PlotsShowNodesOrEdgesAndKeepNamesAsText) {
    const std::string vectors = dir.write("v.tsv", "<b>\t1\t0\nx&y\t0\t1\nz\t3\t3\n");
    const std::string labels = dir.write("l.tsv", "<b>\t</style>\nz\tother\n");
    for (const std::string& path : {dir.path("p.svg"), dir.path("p.html")}) {
        output_of({"plot", vectors, "--labels", labels, "-o", path});
        EXPECT_THAT(read_file(path), AllOf(HasSubstr("<title>&#60;b&#62;: &#60;/style&#62;</title>"),
                                           HasSubstr("<title>x&#38;y</title>"), HasSubstr("no label (1)")));
    }
    output_of({"plot", vectors, "--edges", dir.write("e.tsv", "<b>\tz\nx&y\tz\n"), "--labels", labels,
               "--method", "pca", "-o", dir.path("p.tsv")});
    const std::vector<Words> rows = rows_of(read_file(dir.path("p.tsv")));
    ASSERT_EQ(rows.size(), 3U);
    EXPECT_EQ(rows[1][0] + rows[1][3], "<b> – zbetween labels");
    EXPECT_NEAR(std::abs(std::stod(rows[1][1])), std::sqrt(18) / 2,
                1e-5);  // the products are (3, 0) and (0, 3)
    EXPECT_EQ(run({"plot", vectors, "-o", dir.path("p.png")}).status, 2);
}

}  // namespace
}  // namespace chromawalk::test
