#include <map>
#include <regex>
#include <set>
#include <string>
#include <vector>

#include <fmt/format.h>
#include <gmock/gmock.h>

#include "support/program.hpp"
#include "support/temp_dir.hpp"

namespace chromawalk::test {
namespace {

using testing::AllOf;
using testing::ElementsAre;
using testing::EndsWith;
using testing::HasSubstr;

class Plot : public testing::Test {
protected:
    /// Of the nodes n0 to n`nodes - 1`.
    [[nodiscard]] std::string plot(unsigned nodes, const std::string& ending,
                                   std::vector<std::string> options) const {
        std::string vectors;
        for (unsigned node = 0; node < nodes; ++node)
            vectors += fmt::format("n{}\t{}\t{}\n", node, node % 7, node / 7);
        options.insert(options.begin(), {"plot", dir.write("v.tsv", vectors), "--method", "pca", "-o",
                                         dir.path("p" + ending)});
        output_of(options);
        return read_file(dir.path("p" + ending));
    }

    /// By the legend's entries.
    static std::map<std::string, std::string> colours_in(const std::string& svg) {
        std::map<std::string, std::string> colours;
        const std::regex key(R"re(class="key (k\d+)"[^>]*><title>([^<]*))re");
        for (std::sregex_iterator match(svg.begin(), svg.end(), key); match != std::sregex_iterator();
             ++match)
            colours[(*match)[2]] =
                svg.substr(svg.find('#', svg.find(fmt::format("path.{}{{", match->str(1)))), 7);
        return colours;
    }

    TempDir dir;
};

TEST_F(Plot, ColoursByOneLabelOfSeveral) {
    const std::string labels = dir.write("l.tsv", "n0\ta|b\nn1\tb\nn2\tc\nn3\tb\tc\n");
    EXPECT_THAT(
        plot(5, ".svg", {"--labels", labels}),
        AllOf(HasSubstr(">b (3)<"), HasSubstr(">c (1)<"), HasSubstr(">no label (1)<"), HasSubstr("n0: a|b")));
    EXPECT_THAT(plot(5, ".svg", {"--labels", labels, "--label", "c|a"}),
                AllOf(HasSubstr(">c (2)<"), HasSubstr(">a (1)<"), HasSubstr(">1 other label (1)<")));
    EXPECT_THAT(plot(4, ".tsv", {"--labels", labels}),
                AllOf(HasSubstr("\tlabel\tlegend\n"), EndsWith("\tb|c\tb\n")));
    EXPECT_THAT(errors_of(run({"plot", dir.path("v.tsv"), "--labels", labels, "--label", "B", "-o",
                               dir.path("p.svg")})),
                ElementsAre(HasSubstr("there is no label 'B' (did you mean 'b'?)")));
}

TEST_F(Plot, ALabelKeepsItsColour) {
    for (const unsigned classes : {6, 16}) {
        std::string even;
        std::string skewed;
        for (unsigned node = 0; node < 64; ++node) {
            even += fmt::format("n{}\tc{}\n", node, node % classes);
            skewed += fmt::format("n{}\tc{}\n", 63 - node, std::min(node, classes - 1));
        }
        const std::string labels = dir.write("even.tsv", even);
        const auto all = colours_in(plot(64, ".svg", {"--labels", labels}));
        std::set<std::string> distinct;
        for (const auto& entry : all) distinct.insert(entry.second);
        EXPECT_EQ(distinct.size(), classes);
        EXPECT_EQ(colours_in(plot(64, ".svg", {"--labels", dir.write("skewed.tsv", skewed)})), all);
        for (const auto& [label, colour] : colours_in(plot(3, ".svg", {"--labels", labels})))
            EXPECT_EQ(colour, all.at(label));
        EXPECT_EQ(colours_in(plot(64, ".svg", {"--labels", labels, "--label", "c5"})).at("c5"), all.at("c5"));
    }
}

TEST_F(Plot, ChosenLabelsKeepTheirColoursAmongMany) {
    std::string lines;
    for (unsigned node = 0; node < 41; ++node) lines += fmt::format("n{}\tc{}\n", node, node % 25);
    const std::string labels = dir.write("l.tsv", lines);
    const auto all = colours_in(plot(41, ".svg", {"--labels", labels}));
    const auto some = colours_in(plot(41, ".svg", {"--labels", labels, "--label", "c24|c3|c20"}));
    EXPECT_EQ(some.at("c3"), all.at("c3"));
    EXPECT_EQ((std::set{some.at("c3"), some.at("c20"), some.at("c24")}).size(), 3);
}

TEST_F(Plot, ColoursByDegree) {
    const std::string star = dir.write("e.tsv", "n0 n1\nn0 n2\nn0 n3\nn0 n4\nn1 n2\n");
    EXPECT_THAT(plot(6, ".svg", {"--degree", star}),
                AllOf(HasSubstr(">degree 0–1 (2)<"), HasSubstr(">degree 2–3 (2)<"),
                      HasSubstr(">degree 4–7 (1)<"), HasSubstr(">not in the graph (1)<")));
    EXPECT_THAT(errors_of(run({"plot", dir.path("v.tsv"), "--degree", dir.write("other.tsv", "x y\n"), "-o",
                               dir.path("p.svg")})),
                ElementsAre(HasSubstr("other.tsv: the graph has no node of the embedding")));
}

TEST_F(Plot, ColoursAPairOfAMultigraphByAnyOfItsTypes) {
    const std::string edges = dir.write("e.tsv", "source\ttarget\ttype\nn0\tn1\ta\nn0\tn1\tb\nn1\tn2\ta\n");
    EXPECT_THAT(plot(3, ".svg", {"--edges", edges, "--type-column", "type", "--multigraph", "--label", "b"}),
                AllOf(HasSubstr(">b (1)<"), HasSubstr("n0 – n1: a|b")));
}

}  // namespace
}  // namespace chromawalk::test
