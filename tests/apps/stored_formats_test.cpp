#include <filesystem>

#include <gmock/gmock.h>

#include "chromawalk/io/learn/stored_embedding.hpp"
#include "chromawalk/io/rwr/results.hpp"
#include "chromawalk/io/store/store_reader.hpp"
#include "chromawalk/io/walk/walk_file.hpp"
#include "support/program.hpp"
#include "support/reference_index.hpp"
#include "support/reference_layers.hpp"
#include "support/temp_dir.hpp"

// The files in tests/fixtures are never made again: they stand for those that users have.
namespace chromawalk::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using Words = std::vector<std::string>;

const std::string folder = CHROMAWALK_SOURCE_DIR "/tests/fixtures/";
constexpr std::uint32_t none = 0xffffffff;

TEST(FormatVersionOne, IndexesOpen) {
    const Records genes = from_fasta(read_file(folder + "genes.fa"));
    for (const std::string name : {"rowdiff-brwt", "rowdiff-column", "multi-brwt", "brwt", "column", "flat",
                                   "rainbowfish", "binrel-wt", "binrel-wt-rrr", "compact-last", "complete"}) {
        const std::string index = fmt::format("{}v1-{}.h5", folder, name);
        output_of({"check", index, folder + "genes.fa"});
        EXPECT_EQ(output_of({"query", index, folder + "genes.fa", "--min-fraction", "0"}),
                  ReferenceIndex(genes, name == "complete" ? 5 : 11).query(genes, 0))
            << name;
    }
}

TEST(FormatVersionOne, IndexesAreSharded) {
    const Records genes = from_fasta(read_file(folder + "genes.fa"));
    for (const std::string name : {"rowdiff-brwt", "compact-last"}) {
        EXPECT_EQ(output_of({"query", fmt::format("{}v1-{}.h5", folder, name), folder + "genes.fa", "--runs",
                             "--partition", "shard"},
                            2),
                  ReferenceIndex(genes, 11).answer(genes, {.runs = true}))
            << name;
    }
}

TEST(FormatVersionTwo, CountsAndCoordinatesOpen) {
    const std::string index = folder + "v2-layers.h5";
    const std::string input = folder + "repeats.fa";
    const Records records = from_fasta(read_file(input));
    const ReferenceLayers reference(records, 11);
    output_of({"check", index, input});
    EXPECT_EQ(output_of({"query", index, input, "--counts", "--min-fraction", "0"}),
              reference.query(records));
    EXPECT_EQ(output_of({"locate", index, input}, 2), reference.locate(records));
    EXPECT_EQ(output_of({"export", index, "--format", "records"}), reference.exported_records());
}

TEST(FormatVersionTwo, RoundedCountsAndCutOffsOpen) {
    const std::string index = folder + "v2-rounded-auto.h5";
    const ReferenceLayers reference(from_fasta(read_file(folder + "repeats.fa")), 11);
    output_of({"check", index, folder + "repeats.fa"});
    EXPECT_EQ(output_of({"stats", index, "--labels"}),
              "label\tmin_count\ntandem\t1\nvariant\t1\nturned\t1\nshort\t1\n");
    const KmerCounts found = reference.counts_in(output_of({"export", index, "--label", "tandem"}));
    const KmerCounts exact = reference.counts("tandem");
    EXPECT_NE(found, exact);
    EXPECT_EQ(found.size(), exact.size());
    for (const auto& [kmer, count] : exact)
        EXPECT_THAT(found.at(kmer),
                    testing::AllOf(testing::Ge(count - count / 4), testing::Le(count + count / 4)))
            << kmer;
}

TEST(FormatVersionOne, GraphsOpen) {
    const std::string graph = folder + "v1-graph.h5";
    EXPECT_EQ(output_of({"graph", "convert", graph}),
              "source\ttarget\tweight\ttype\nalpha\tbeta\t0.5\thit\nalpha\tgamma\t1e-"
              "200\tlink\nbeta\tgamma\t2\thit\n"
              "gamma\tdélta\t3\tlink\ndélta\tdélta\t1\thit\n");
    EXPECT_EQ(output_of({"graph", "centrality", graph, "--measure", "degree"}),
              "node\tvalue\nalpha\t2\nbeta\t2\nlone\t0\ngamma\t3\ndélta\t3\n");
    EXPECT_EQ(output_of({"graph", "filter", graph, "--node-type", "kinase"}),
              "source\ttarget\tweight\ttype\nalpha\tbeta\t0.5\thit\n");
    EXPECT_EQ(output_of({"graph", "convert", folder + "v1-graph-directed.h5"}, 2),
              "source\ttarget\nalpha\tbeta\nbeta\tgamma\ngamma\talpha\ngamma\tdélta\ndélta\tdélta\n");
}

TEST(FormatVersionTwo, AMultigraphOpens) {
    const std::string graph = folder + "v2-multigraph.h5";
    EXPECT_EQ(
        output_of({"graph", "convert", graph}, 2),
        "source\ttarget\tweight\ttype\nalpha\tbeta\t2.5\thit\nalpha\tbeta\t4\tlink\nbeta\tgamma\t2\tlink\n"
        "gamma\tgamma\t1\thit\ngamma\tgamma\t1e-200\tlink\n");
    EXPECT_EQ(output_of({"graph", "paths", graph, "--source", "alpha", "--weight-as", "cost"}),
              "node\tdistance\tparent\nalpha\t0\t\nbeta\t6.5\talpha\ngamma\t8.5\tbeta\n");
}

TEST(FormatVersionOne, WalksOpen) {
    const io::StoreReader file(folder + "v1-walks.h5", io::walks_format);
    EXPECT_EQ(file.datasets().size(), 2U);
    EXPECT_EQ(file.number("dead_end"), none);
    EXPECT_THAT(file.read_strings("nodes/names"), ElementsAre("alpha", "beta", "lone", "gamma", "délta"));
    EXPECT_THAT(file.read<std::uint32_t>("walks"),
                ElementsAre(0, 1, 3, 1, 1, 3, 1, 3, 2, none, none, none, 3, 1, 3, 4, 4, 3, 4, 4));
    EXPECT_THAT(file.read<std::uint32_t>("walks", {3, 9}), ElementsAre(1, 1, 3, 1, 3, 2));
}

TEST(FormatVersionOne, FamiliesOpen) {
    const io::StoreReader file(folder + "v1-rwr.h5", io::rwr_format);
    const auto column = [&](std::string_view name) {
        std::string text;
        for (const double value : file.read<double>(name)) text += fmt::format("{:.3f} ", value);
        return text;
    };
    EXPECT_EQ(file.datasets().size(), 13U);
    EXPECT_EQ(file.number("replicates"), 19U);
    EXPECT_THAT(file.read_strings("set_names"), ElementsAre("kinases"));
    EXPECT_THAT(file.read_strings("node_names"), ElementsAre("alpha", "beta", "gamma", "délta"));
    EXPECT_THAT(file.read_strings("species_names"), ElementsAre("kinase"));
    EXPECT_THAT(file.read<std::uint32_t>("set"), ElementsAre(0, 0, 0, 0));
    EXPECT_THAT(file.read<std::uint32_t>("node"), ElementsAre(0, 1, 2, 3));
    EXPECT_THAT(file.read<std::uint32_t>("species"), ElementsAre(0, 0, none, none));
    EXPECT_THAT(file.read<std::uint8_t>("is_query"), ElementsAre(1, 0, 0, 0));
    EXPECT_EQ(column("score"), "0.529 0.291 0.134 0.046 ");
    EXPECT_EQ(column("p_value"), "0.260 0.351 0.688 0.883 ");
    EXPECT_EQ(column("node_p_value"), "nan 0.471 1.000 1.000 ");
    EXPECT_EQ(column("q_value"), "nan 1.000 1.000 1.000 ");
    EXPECT_EQ(column("max_norm_score"), "1.000 0.551 0.253 0.087 ");
    EXPECT_EQ(column("species_norm_score"), "1.000 0.551 nan nan ");
}

TEST(FormatVersionOne, AnEmbeddingOpens) {
    const io::NodeVectors vectors = io::read_stored_embedding(folder + "v1-embedding.h5");
    std::string text;
    for (std::uint32_t row = 0; row < vectors.names.size(); ++row) {
        text += fmt::format("{} {:.3f} {:.3f}, ", vectors.names[row], vectors.values[row][0],
                            vectors.values[row][1]);
    }
    EXPECT_EQ(vectors.values.columns(), 2U);
    EXPECT_EQ(text, "alpha 0.223 1.213, beta 0.787 1.124, gamma -0.202 1.515, délta 0.852 1.185, ");
}

/// Damages each work file that `command` leaves in `work`, in a few places, and resumes from it.
void expect_right_answer_from_damaged_work(const Words& command, const std::string& work,
                                           const std::string& result) {
    output_of(command);
    const std::string expected = read_file(result);
    std::map<std::string, std::string> files;
    for (const auto& entry : std::filesystem::directory_iterator(work)) {
        if (entry.path().extension() == ".h5") files[entry.path()] = read_file(entry.path());
    }
    ASSERT_FALSE(files.empty());
    std::mt19937 random(1);
    for (const auto& [path, whole] : files) {
        for (int round = 0; round < 12; ++round) {
            const std::size_t at = random() % whole.size();
            std::string damaged = round % 6 == 0 ? whole.substr(0, at) : whole;
            if (at < damaged.size()) damaged[at] = static_cast<char>(~damaged[at]);
            std::ofstream(path, std::ios::binary) << damaged;
            std::filesystem::remove(result);
            output_of(command);
            EXPECT_TRUE(read_file(result) == expected) << path << ", byte " << at;
        }
    }
}

TEST(DamagedWork, IsMadeAgainByABuild) {
    const TempDir dir;
    expect_right_answer_from_damaged_work(
        {"build", folder + "genes.fa", "-k", "11", "--label-by", "record", "--keep-work", "--work-dir",
         dir.path("work"), "-o", dir.path("index.h5")},
        dir.path("work"), dir.path("index.h5"));
}

TEST(DamagedWork, IsMadeAgainByARestartWalk) {
    const TempDir dir;
    expect_right_answer_from_damaged_work(
        {"rwr", folder + "edges.tsv", "--queries", folder + "sets.gmt", "--keep-work", "--work-dir",
         dir.path("work"), "-o", dir.path("families.tsv")},
        dir.path("work"), dir.path("families.tsv"));
}

TEST(DamagedIndex, IsCalledSoByAGraphCommand) {
    const TempDir dir;
    std::string bytes = read_file(folder + "v1-flat.h5");
    bytes.at(bytes.rfind("crc32")) ^= 1;
    EXPECT_THAT(errors_of(run({"graph", "report", dir.write("index.h5", bytes)})),
                ElementsAre(HasSubstr("is damaged")));
}

}  // namespace
}  // namespace chromawalk::test
