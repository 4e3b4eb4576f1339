#include <cstdlib>
#include <filesystem>
#include <map>
#include <random>

#include <fmt/format.h>
#include <gmock/gmock.h>

#include "chromawalk/io/store/store_reader.hpp"
#include "support/program.hpp"
#include "support/temp_dir.hpp"

namespace chromawalk::test {
namespace {

namespace fs = std::filesystem;
using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::Not;
using Words = std::vector<std::string>;

/// The lines under the header.
std::vector<Words> data_rows(const std::string& table) {
    std::vector<Words> rows;
    std::istringstream lines(table.substr(table.find('\n') + 1));
    for (std::string line; std::getline(lines, line);) {
        std::istringstream fields(line);
        rows.emplace_back();
        for (std::string field; std::getline(fields, field, '\t');) rows.back().push_back(field);
    }
    return rows;
}

class Rwr : public testing::Test {
protected:
    Outcome rwr(std::string_view queries, Words options = {}, unsigned ranks = 0) const {
        options.insert(options.begin(),
                       {"rwr", dir.write("edges", edges), "--queries", dir.write("sets", queries)});
        return run(options, ranks);
    }

    /// Runs the first block of commands under a heading of the manual, in the test's folder.
    Outcome follow_recipe(const std::string& heading) const {
        const std::string manual = read_file(CHROMAWALK_SOURCE_DIR "/docs/rwr.md");
        const std::size_t begin = manual.find("```sh\n", manual.find("### " + heading)) + 6;
        return shell(fmt::format("set -eo pipefail; cd {}; chromawalk() {{ {} \"$@\"; }}\n{}",
                                 quote(dir.path()), command_for({}),
                                 manual.substr(begin, manual.find("```", begin) - begin)));
    }

    TempDir dir;
    std::string edges = "hub sp|P1234|ONE 3\nhub second 1\nx y 1\n";
};

TEST_F(Rwr, WritesTheColumnsOfAStar) {
    const std::string species = dir.write("species", "species,node\nE. coli,second\nE. coli,sp|P1234|ONE\n");
    EXPECT_EQ(rwr("s\thub\n", {"--replicates", "0", "--tolerance", "1e-14", "--species", species}).out,
              "set\tnode\tscore\tp_value\tnode_p_value\tq_value\tmax_norm_score\tspecies_norm_"
              "score\tspecies\tis_query\n"
              "s\thub\t0.666666667\tNA\tNA\tNA\t1\tNA\tNA\t1\n"
              "s\tsp|P1234|ONE\t0.25\tNA\tNA\tNA\t0.375\t1\tE. coli\t0\n"
              "s\tsecond\t0.0833333333\tNA\tNA\tNA\t0.125\t0.333333333\tE. coli\t0\n");
}

TEST_F(Rwr, ReadsGmtAndPairsAlike) {
    const std::string expected = rwr("s\ta, b\thub\tx\thub\nt\t\ty\n").out;
    EXPECT_EQ(data_rows(expected).size(), 7);
    for (const char* pairs :
         {"s\thub\nt\ty\ns\tx\n", "set,node\r\ns,x\r\ns,hub\r\nt,y", "node;note;set\nx;;s\nhub;;s\ny;;t"}) {
        EXPECT_EQ(rwr(pairs).out, expected) << pairs;
    }
}

TEST_F(Rwr, WarnsOfWhatLimitsTheResult) {
    EXPECT_THAT(
        rwr("s hub\ns P1234\ns secnd\ns other\n",
            {"--max-iterations", "2", "--replicates", "9", "--degree-range", "0"})
            .err,
        AllOf(HasSubstr("sets:2: 'P1234' of the set 's' is not in the graph (did you mean 'sp|P1234|ONE'?)"),
              HasSubstr("(did you mean 'second'?)"),
              HasSubstr("'other' of the set 's' is not in the graph\n"), HasSubstr("did not converge in 2"),
              HasSubstr("9 replicate(s) did not converge"), HasSubstr("widened to 1")));
    EXPECT_THAT(rwr("s hub\n").err, Not(HasSubstr("warning")));
}

TEST_F(Rwr, TakesAListOfSeedsAsOneSet) {
    const std::string expected = rwr("sets\thub\nsets\tx\n").out;
    ASSERT_THAT(expected, HasSubstr("\nsets\thub\t"));
    for (const char* seeds :
         {"hub\nx\n", "gene\nhub\nx\n", "\"\",\"x\"\n\"1\",\"hub\"\n\"2\",\"x\"\n", ",0\n0,hub\n1,x\n",
          "term\tgene\nsets\thub\nsets\tx\n", "#gene,pathway\nhub,sets\nx,sets\n"}) {
        const Outcome outcome = rwr(seeds);
        EXPECT_EQ(outcome.out, expected) << seeds;
        EXPECT_THAT(outcome.err, Not(HasSubstr("warning: " + dir.path("sets")))) << seeds;
    }
    for (const char* scored :
         {"gene,logFC\nhub,1.5\nx,-2\n", "gene,score\nhub,1\nx,1\n", "gene,entrez\nhub,7157\nx,472\n"}) {
        EXPECT_EQ(rwr(scored).out, expected) << scored;
        EXPECT_THAT(rwr(scored).err, HasSubstr("column 1 ('gene') is one set"));
    }
    EXPECT_THAT(rwr("hub x\n").err, HasSubstr("'hub' is a node, but is taken as the name of a set"));
}

TEST_F(Rwr, SkipsASetWithoutKnownNodes) {
    const Outcome outcome = rwr("s\tnote\thub\nt\tnote\tHUB\nu\tnote\n");
    EXPECT_EQ(outcome.out, rwr("s\thub\n").out);
    EXPECT_THAT(outcome.err, AllOf(HasSubstr("sets:2: no node of the set 't'"),
                                   HasSubstr("sets:3: the set 'u' lists no node; the set is skipped"),
                                   HasSubstr("in all, 2 sets are skipped")));
}

TEST_F(Rwr, RefusesBadInput) {
    for (const auto& [sets, message] :
         std::map<std::string, std::string>{{"", "sets: there is no query set"},
                                            {"t HUB\nu X\n",
                                             "sets:1: no node of the set 't' is in the graph, such as 'HUB' "
                                             "(did you mean 'hub'?); no other"},
                                            {"s hub\nx\n", "sets:2: a set or a node is missing"},
                                            {"s\t\thub\ns\t\tx\n", "sets:2: the set 's' comes twice"}}) {
        EXPECT_THAT(errors_of(rwr(sets)), ElementsAre(HasSubstr(message)));
    }
    EXPECT_THAT(errors_of(rwr("s x", {"--species", dir.write("species", "x a\nx b\n")}, 2)),
                ElementsAre(HasSubstr("species:2: ")));
    EXPECT_THAT(rwr("s x", {"-o", dir.path("edges")}).err, HasSubstr("would overwrite"));
    for (const char* usage : {"--steps=-1", "--steps=2x", "--restart=0", "--restart=nan", "--tolerance=-1",
                              "--replicates=-1", "--max-iterations=0"}) {
        EXPECT_EQ(rwr("s x", {usage}).status, 2) << usage;
    }
}

TEST_F(Rwr, KeepsNamesAsText) {
    edges = "<script>\t=1+A2\n";
    const std::string table = rwr("<b>\t<script>\n", {"--html", dir.path("page"), "--species",
                                                      dir.write("species", "<script>\t<i>\n")})
                                  .out;
    EXPECT_THAT(table, HasSubstr("\t'=1+A2\t"));
    EXPECT_THAT(read_file(dir.path("page")),
                AllOf(HasSubstr("<svg"), HasSubstr("&#60;script"), Not(HasSubstr("<script")),
                      Not(HasSubstr("<b>")), Not(HasSubstr("<i>"))));
}

TEST_F(Rwr, PageShowsNamesAndWarnings) {
    edges += "second tr|A0A0L1I4R1|A0A0L1I4R1_PLAFA 1\nsecond 名前名前名前名前名前 1\n";
    ASSERT_EQ(rwr("s hub\ns <nobody>\n", {"--html", dir.path("page"), "--max-iterations", "3"}).status, 0);
    EXPECT_THAT(read_file(dir.path("page")),
                AllOf(HasSubstr(">hub</text>"), HasSubstr(">A0A0L1I4R1_PLAFA</text>"),
                      HasSubstr(">名前名前…前名前</text>"), HasSubstr("&#60;nobody&#62;&#39; of the set"),
                      HasSubstr("the walk did not converge in 3")));
}

TEST_F(Rwr, GivesOneAnswerOnAnyLayout) {
    std::mt19937 random(1);
    for (unsigned edge = 0; edge < 900; ++edge)
        edges += fmt::format("n{} n{} {}\n", edge % 300, random() % 300, 1 + edge % 7);
    const std::string sets = "a n1\na n2\nb n3\nc x\n";
    const std::string expected = rwr(sets, {"--replicates", "203", "-t", "1"}).out;
    for (const unsigned ranks : {2, 3, 5})
        EXPECT_EQ(rwr(sets, {"--replicates", "203", "-t", "2"}, ranks).out, expected);
    EXPECT_NE(rwr(sets, {"--replicates", "203", "--seed", "2"}).out, expected);

    ASSERT_EQ(rwr(sets, {"--replicates", "203", "-o", dir.path("out.h5")}, 2).status, 0);
    const io::StoreReader file(dir.path("out.h5"), {"chromawalk-rwr", 1});
    const auto names = file.read_strings("node_names");
    const auto nodes = file.read<std::uint32_t>("node");
    const auto p_values = file.read<double>("p_value");
    const std::vector<Words> rows = data_rows(expected);
    ASSERT_EQ(nodes.size(), rows.size());
    for (std::size_t row = 0; row < rows.size(); ++row) {
        EXPECT_EQ(names[nodes[row]], rows[row][1]);
        EXPECT_EQ(fmt::format("{:.9g}", p_values[row]), rows[row][3]);
    }
}

TEST_F(Rwr, ReusesOnlyItsOwnWork) {
    const Words keep{"--work-dir", dir.path("work"), "--keep-work"};
    const std::string first = rwr("s hub", keep).out;
    const Outcome again = rwr("s hub", keep, 2);
    EXPECT_EQ(again.out, first);
    EXPECT_THAT(again.err, HasSubstr("replicates-1: reused"));
    edges += "second y 2\n";
    EXPECT_THAT(rwr("s hub", {keep[0], keep[1]}).err,
                AllOf(HasSubstr("discarded"), Not(HasSubstr("reused"))));
    EXPECT_FALSE(fs::exists(dir.path("work")));
}

TEST_F(Rwr, ScoresOfRealProteinsSolveTheLinearSystem) {
    if (shell("command -v diamond").status != 0) GTEST_SKIP() << "diamond is not installed";
    const std::string proteins = data_file("proteins");
    if (proteins.empty()) GTEST_SKIP() << "the data cannot be fetched";
    const Outcome search =
        shell(fmt::format("set -eo pipefail; cd {}\n"
                          "zcat {} | awk '/^>/ {{ keep = /[Pp]rotein kinase|ATP-binding|Elongation factor/ "
                          "}} keep' >some.fasta\n"
                          "diamond makedb --in some.fasta --db some --quiet\n"
                          "diamond blastp --query some.fasta --db some -k 200 -e 1e-5 --out hits.m8 --quiet",
                          quote(dir.path()), quote(proteins)));
    ASSERT_EQ(search.status, 0) << search.err;

    for (Words set : {Words{"sp|P34722|KPC1_CAEEL", "sp|Q9NJU9|CDPK3_PLAF7"},
                      Words{"sp|P37009|FBPC_ECOLI", "sp|Q1CNR8|MALK_YERPN", "sp|Q62K82|CYSA_BURMA"},
                      Words{"sp|Q81VT3|EFG_BACAN"}}) {
        std::string queries;
        for (const std::string& node : set) queries += "family\t" + node + "\n";
        std::map<std::string, double> found;
        for (const Words& row : data_rows(output_of({"rwr", dir.path("hits.m8"), "--queries",
                                                     dir.write("sets", queries), "--replicates", "0"}))) {
            found[row[1]] = std::stod(row[2]);
        }
        set.insert(set.begin(), dir.path("hits.m8"));
        const Outcome oracle = run_oracle("exact_rwr.py", set);
        if (oracle.status == 77) GTEST_SKIP() << "python3-numpy is not installed";
        ASSERT_EQ(oracle.status, 0) << oracle.err;
        EXPECT_GT(found.size(), 30);
        EXPECT_EQ(found.size(), std::ranges::count(oracle.out, '\n'));
        std::istringstream lines(oracle.out);
        std::string node;
        for (double score = 0; lines >> node >> score;) EXPECT_NEAR(found[node], score, 1e-8) << node;
    }
}

TEST_F(Rwr, RecipeRecoversAProteinFamily) {
    if (shell("command -v diamond").status != 0) GTEST_SKIP() << "diamond is not installed";
    std::mt19937 random(1);
    const auto residue = [&] { return "ACDEFGHIKLMNPQRSTVWY"[random() % 20]; };
    std::string fasta;
    for (int family = 0; family < 30; ++family) {
        std::string protein(200, ' ');
        std::ranges::generate(protein, residue);
        for (int member = 0; member < 5; ++member) {
            for (int change = 0; change < 20; ++change) protein[random() % protein.size()] = residue();
            fasta += fmt::format(">f{}_{}\n{}\n", family, member, protein);
        }
    }
    dir.write("proteins.fasta", fasta);
    dir.write("sets.gmt", "seventh\t\tf7_0\tf7_1\n");
    const Outcome outcome = follow_recipe("Protein families");
    ASSERT_EQ(outcome.status, 0) << outcome.err;
    Words found;
    for (const Words& row : data_rows(read_file(dir.path("families.tsv")))) {
        if (row[9] == "0" && std::stod(row[5]) < 0.05) found.push_back(row[1]);
    }
    EXPECT_THAT(found, testing::UnorderedElementsAre("f7_2", "f7_3", "f7_4"));
}

TEST_F(Rwr, RecipeRecoversAGenus) {
    const char* folder = std::getenv("CHROMAWALK_DATA");
    const fs::path fasta = fs::path(folder != nullptr ? folder : CHROMAWALK_SOURCE_DIR "/.cache/data") /
                           "gold16s/rRNA16S.gold.fasta";
    if (!fs::exists(fasta)) GTEST_SKIP() << fasta << " is absent (run scripts/get-data gold16s)";
    fs::create_symlink(fs::absolute(fasta), dir.path("rRNA16S.gold.fasta"));
    const Outcome outcome = follow_recipe("A genus");
    ASSERT_EQ(outcome.status, 0) << outcome.err;
    EXPECT_EQ(outcome.out, "of 138 others: hits 44/44 reached 138/154\n");
}

}  // namespace
}  // namespace chromawalk::test
