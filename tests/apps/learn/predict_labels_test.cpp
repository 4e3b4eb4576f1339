#include <algorithm>
#include <cstdint>
#include <string>
#include <vector>

#include <fmt/format.h>
#include <gmock/gmock.h>
#include <nlohmann/json.hpp>

#include "chromawalk/core/hash.hpp"
#include "support/communities.hpp"
#include "support/program.hpp"
#include "support/temp_dir.hpp"

namespace chromawalk::test {
namespace {

class LabelPrediction : public testing::Test {
protected:
    LabelPrediction() {
        output_of({"embed", graph, "-o", vectors, "--dimensions", "16", "--length", "30", "-t", "1"});
    }

    [[nodiscard]] std::vector<std::string> command(const std::string& labels,
                                                   std::vector<std::string> options) const {
        options.insert(options.begin(), {"predict", "labels", graph, "--embedding", vectors, "--labels",
                                         dir.write("labels.tsv", labels)});
        return options;
    }

    const TempDir dir;
    const std::string graph = dir.write("edges.tsv", Communities(600, 4, 6000).text());
    const std::string vectors = dir.path("vectors.npy");
};

TEST_F(LabelPrediction, LabelsBelowAHalfAreNamedAlikeOnAnyLayout) {
    std::string labels;  // 500 nodes have each of their community's 6 labels with chance 0.35
    for (unsigned node = 100; node < 600; ++node) {
        for (unsigned label = node % 4; label < 24; label += 4)
            labels += mix(node, label) % 100 < 35 ? fmt::format("n{}\tc{}\n", node, label) : "";
    }
    const std::string path = dir.path("new.tsv");
    const std::string figures = output_of(command(labels, {"--predictions", path, "-t", "1"}));
    const std::string predictions = read_file(path);
    EXPECT_THAT(figures, testing::HasSubstr("\trecall\tspecificity\tmicro_f1\tmacro_f1\n"));
    EXPECT_GT(std::ranges::count(predictions, '\n'), 4 * 100);
    EXPECT_EQ(output_of(command(labels, {"--predictions", path, "-t", "2"}), 3), figures);
    EXPECT_EQ(read_file(path), predictions);

    const auto mean = nlohmann::json::parse(output_of(command(labels, {"--json"})))["mean"];
    EXPECT_GT(mean["micro_f1"].get<double>(), 0.48);
    EXPECT_GT(mean["macro_f1"].get<double>(), 0.45);
}

TEST_F(LabelPrediction, OwnFeaturesSurviveAveragingAndUnrelatedOnesTellNothing) {
    std::string labels;
    std::string telling;
    std::string unrelated;
    for (std::uint64_t node = 0; node < 600; ++node) {
        labels += fmt::format("n{}\tc{}\n", node, mix(node) % 2);
        telling += fmt::format("n{},{}\n", node, mix(node) % 2);
        unrelated += fmt::format("n{},{}\n", node, mix(node) / 2 % 2);
    }
    const auto accuracy_with = [&](const std::string& features) {
        const std::string figures =
            output_of(command(labels, {"--json", "--features", dir.write("features.csv", features)}));
        return nlohmann::json::parse(figures)["mean"]["accuracy"].get<double>();
    };
    EXPECT_GT(accuracy_with(telling), 0.95);
    EXPECT_NEAR(accuracy_with(unrelated), 0.5, 0.08);
}

}  // namespace
}  // namespace chromawalk::test
