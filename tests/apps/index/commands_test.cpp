#include "apps/index/fixture.hpp"
#include "chromawalk/io/system/optional_library.hpp"
#include "support/stored_datasets.hpp"

namespace chromawalk::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using IndexCommands = IndexCommandTest;

const std::string first_gene = "ACGGTCATGCATTGACCGTAGCTAGTTACGATCGGATCTA";
const std::string second_gene = "TTGACAGGCATCGATTACGGCATTCAGCGGATATCGCGAA";

TEST_F(IndexCommands, GiveTheSameDatasetsAndAnswersOnAnyLayout) {
    const Records records = gene_family(300);
    const Records reads = reads_from(records, 1, 3000);
    const ReferenceIndex reference(records, 31);
    const Arguments build = build_by_record(records);
    output_of(build);
    const auto expected = stored_datasets(index);
    const std::string answer = reference.query(reads, 7);
    for (const unsigned ranks : {1, 2, 3, 5}) {
        output_of(build + Arguments{"-t", std::to_string(1 + ranks % 3)}, ranks);
        EXPECT_EQ(stored_datasets(index), expected) << ranks << " ranks";
        EXPECT_TRUE(output_of({"query", index, dir.write("reads.fa", to_fasta(reads))}, ranks) == answer)
            << ranks << " ranks";
    }
    const nlohmann::json described = stats(index);
    EXPECT_EQ(described["k"], 31);
    EXPECT_EQ(described["kmers"], reference.labels_of.size());
    EXPECT_EQ(described["labels"], 300);
    EXPECT_EQ(described["relations"], reference.relations());
    EXPECT_EQ(described["annotation"], "rowdiff-brwt");
    EXPECT_EQ(described["digest"], fmt::format("{:016x}", reference.digest()));
    EXPECT_EQ(described["file_bytes"], std::filesystem::file_size(index));
    EXPECT_LT(described["graph_bytes"].get<int>() + described["annotation_bytes"].get<int>(),
              described["file_bytes"]);
    EXPECT_THAT(files_in(), ElementsAre("index.h5", "input.fa", "reads.fa"));
    EXPECT_THAT(shell("h5dump -d /labels/names " + quote(index)).out, HasSubstr("crc32"));
}

TEST_F(IndexCommands, LabelsComeFromFilesListsMapsAndStandardInput) {
    const std::string a = dir.write("a.v2.FASTA", ">x\n" + first_gene + "\n>y\n" + second_gene + "\n");
    const std::string b = dir.write("b.fq", "@z\n" + second_gene + "\n+\n" + std::string(40, 'I') + "\n");
    const std::string empty = dir.write("empty.fa", "");
    const auto labels = [&](const Arguments& inputs) {
        output_of(Arguments{"build", "-o", index} + inputs);
        output_of(Arguments{"check", index} + inputs);
        return output_of({"stats", index, "--labels"});
    };
    EXPECT_EQ(labels({b, empty, a}), "label\nb\nempty\na.v2\n");
    EXPECT_THAT(run({"build", "-o", index, empty, a, "--quiet"}).err,
                testing::MatchesRegex("warning: .*'empty'\n"));
    EXPECT_EQ(labels({"--list", dir.write("list.tsv", "=both\ta.v2.FASTA\n=both\tb.fq\n")}),
              "label\n'=both\n");
    output_of({"check", index, a, b});
    EXPECT_EQ(labels({a, b, "--label-map", dir.write("map.csv", "name,family\ny,F\nb.fq,F\n")}),
              "label\na.v2\nF\n");
    EXPECT_EQ(stats(index)["relations"], 20);

    const Outcome piped = shell(fmt::format("gzip <{0} | {1} && xz <{0} | {2} | tail -n 1", quote(a),
                                            command_for({"build", "-", "-o", index}, 2),
                                            command_for({"query", index, "-"}, 2)));
    EXPECT_EQ(piped.out, "y\tstdin\t10\t10\n") << piped.err;
}

TEST_F(IndexCommands, BadInputEndsAllRanksWithOneMessageAndKeepsTheOldIndex) {
    const std::string good = dir.write("good.fa", ">x\n" + first_gene + "\n");
    output_of({"build", good, "-o", index});
    const std::string before = read_file(index);
    std::filesystem::create_directory(dir.path("twin"));
    static_cast<void>(dir.write("twin/other.fa", read_file(good)));
    const std::vector<std::pair<Arguments, std::string>> cases{
        {{dir.path("missing.fa")}, "missing.fa: cannot open"},
        {{dir.write("cut.fq", "@r\nACGT\n+\nIIII\n@s\nACGT\n+\nII")}, "cut.fq:8: "},
        {{dir.write("table.fa", "a\tb\n1\t2\n")}, "table.fa:1: "},
        {{dir.write("twin/good.fa", "")}, "would both be labelled 'good'"},
        {{dir.write("other.h5", before)}, "--add-to"},
        {{"-o", dir.path("twin/other.fa")}, "would overwrite these sequences"},
        {{"-o", dir.path("no/folder/index.h5")}, "no/folder/index.h5"},
        {{"-o", good}, "would overwrite this input"},
        {{"--memory", "20M"}, "it takes --memory"},
        {{"--add-to", index, "-k", "21"}, "k = 31"},
    };
    const std::set<std::string> files = files_in();
    for (std::size_t i = 0; i < cases.size(); ++i) {
        expect_error(run(Arguments{"build", good, "-o", index} + cases[i].first, i % 2 == 0 ? 0 : 3),
                     cases[i].second);
        EXPECT_TRUE(read_file(index) == before);
        EXPECT_EQ(files_in(), files);
    }
    expect_error(run({"query", index, good, dir.path("cut.fq"), "-o", dir.path("answer.tsv")}, 3),
                 "cut.fq:8: ");
    expect_error(run({"query", index, good, "-o", index}, 2), "would overwrite this input");
    expect_error(run({"export", index, "-o", index}), "would overwrite this input");
    expect_error(run({"query", good, index}), "good.fa: not a file that chromawalk stored");
    expect_error(run({"export", index, "--label", "nobody"}, 2), "no label 'nobody'");
    EXPECT_EQ(files_in(), files);
}

TEST_F(IndexCommands, OddLabelsSurviveTablesAndGraphs) {
    const std::string input =
        dir.write("genes.fa", fmt::format(">a\n{0}\n>b\n{0}\n>#c\n{0}\n>-d\n{0}\n", first_gene));
    const Arguments build{"build", input, "--label-by", "record", "--quiet", "-o", index, "--label-map"};
    EXPECT_THAT(run(build + Arguments{dir.write("map.txt", "x\ty\n")}).err,
                HasSubstr("names no file or record"));
    output_of(build + Arguments{dir.write("map.txt", "a E\nb E coli\n")});
    EXPECT_EQ(output_of({"stats", index, "--labels"}), "label\nE\nE coli\n'#c\n'-d\n");
    output_of({"similarity", index, "-o", dir.path("pairs.tsv")});
    EXPECT_EQ(nlohmann::json::parse(output_of({"graph", "report", dir.path("pairs.tsv"), "--json"}))["edges"],
              6);
    EXPECT_EQ(from_fasta(output_of({"export", index, "--label", "'-d"})).size(), 1U);

    const std::string drop = dir.write("drop.txt", "label\nE coli\n'-d\n");
    EXPECT_EQ(run({"convert", index, "--drop-labels", drop, "-o", index, "--quiet"}).err, "");
    EXPECT_EQ(output_of({"stats", index, "--labels"}), "label\nE\n'#c\n");
    EXPECT_THAT(run({"build", dir.write("E.fa", ""), "--add-to", index, "-o", index}).err,
                HasSubstr("unites them"));
}

TEST_F(IndexCommands, BadUsageHasStatusTwo) {
    for (const Arguments& extra : std::vector<Arguments>{{"-k", "2"},
                                                         {"-k", "64"},
                                                         {"--memory", "lots"},
                                                         {"--annotation", "zip"},
                                                         {"--graph", "complete"},
                                                         {"--max-arity", "1"},
                                                         {"-o", "-"}}) {
        EXPECT_EQ(run(Arguments{"build", "x.fa", "-o", index} + extra).status, 2) << extra.front();
    }
    EXPECT_EQ(run({"build", "x.fa"}).status, 2);
    EXPECT_EQ(run({"build", "-o", index}).status, 2);
    EXPECT_EQ(run({"query", index, "x.fa", "--min-fraction", "70"}).status, 2);
    for (const std::string command :
         {"build", "query", "stats", "check", "convert", "merge", "export", "similarity"}) {
        EXPECT_THAT(output_of({command, "--help"}),
                    testing::ContainsRegex("Example:\n.*chromawalk " + command));
    }
}

TEST_F(IndexCommands, ADamagedIndexGivesAnErrorOrTheRightAnswer) {
    const Records records = gene_family(20);
    output_of(build_by_record(records));
    const std::string whole = read_file(index);
    const Arguments query{"query", dir.path("damaged.h5"),
                          dir.write("reads.fa", to_fasta(reads_from(records, 1, 30)))};
    static_cast<void>(dir.write("damaged.h5", whole));
    const std::string answer = output_of(query);
    unsigned refused = 0;
    for (std::size_t at = 3; at < whole.size(); at += whole.size() / 120) {
        std::string damaged = whole;
        damaged[at] ^= 0x10;
        static_cast<void>(dir.write("damaged.h5", at % 5 == 0 ? whole.substr(0, at) : damaged));
        const Outcome outcome = run(query);
        refused += outcome.status == 0 ? 0 : 1;
        if (outcome.status != 0) expect_error(outcome, "damaged.h5: ");
        EXPECT_TRUE(outcome.status != 0 || outcome.out == answer) << "byte " << at;
    }
    EXPECT_GT(refused, 90U);
    std::string damaged = whole;
    damaged[whole.find("gene17")] = 'G';
    for (const char* command : {"check", "stats"})
        expect_error(run({command, dir.write("damaged.h5", damaged)}, 3), "fails its checksum");
}

TEST_F(IndexCommands, ConvertMergeAndAddToKeepTheDigest) {
    const Records records = gene_family(30);
    const Arguments by_record{"--label-by", "record", "-k", "21"};
    const std::string first = dir.write("first.fa", to_fasta({records.begin(), records.begin() + 20}));
    const std::string second = dir.write("second.fa", to_fasta({records.begin() + 15, records.end()}));
    const std::string digest = fmt::format("{:016x}", ReferenceIndex(records, 21).digest());
    output_of(Arguments{"build", first, "-o", dir.path("first.h5"), "--annotation", "flat"} + by_record);
    output_of(Arguments{"build", second, "-o", dir.path("second.h5")} + by_record);
    output_of({"merge", dir.path("first.h5"), dir.path("second.h5"), "-o", index}, 2);
    EXPECT_EQ(stats(index)["digest"], digest);
    EXPECT_EQ(stats(index)["annotation"], "flat");

    output_of({"build", second, "--label-by", "record", "--add-to", dir.path("first.h5"), "-o",
               dir.path("first.h5")});
    EXPECT_EQ(stats(dir.path("first.h5"))["digest"], digest);
    output_of({"convert", index, "--annotation", "rowdiff-brwt", "--compact", "-o", dir.path("compact.h5")});
    EXPECT_LT(stats(dir.path("compact.h5"))["graph_bytes"], stats(index)["graph_bytes"]);
    EXPECT_EQ(output_of({"query", dir.path("compact.h5"), second}), output_of({"query", index, second}));

    output_of(Arguments{"build", second, "-o", dir.path("second.h5"), "--forward-only"} + by_record);
    expect_error(run({"merge", index, dir.path("second.h5"), "-o", dir.path("no.h5")}),
                 "forward strand only");
}

TEST_F(IndexCommands, ExportWritesFastaAndGfa) {
    output_of(build_by_record({{"a", "AACGT"}, {"b", "AACGG"}}) + Arguments{"-k", "4", "--forward-only"});
    const ReferenceIndex exported(from_fasta(output_of({"export", index, "--label", "b"})), 4, false);
    EXPECT_THAT(exported.kmers(), ElementsAre("AACG", "ACGG"));
    const std::string gfa = output_of({"export", index, "--format", "gfa"});
    EXPECT_THAT(gfa,
                testing::MatchesRegex(
                    "H\tVN:Z:1.0\n(S\t[123]\t[ACGT]{4}\tLN:i:4\n){3}(L\t[123]\t[+]\t[123]\t[+]\t3M\n){2}"));
}

TEST_F(IndexCommands, MinCountAndKmcDatabasesAgreeWithKmc) {
    if (!io::is_built_with(io::Library::kmc)) GTEST_SKIP() << "this build has no KMC API";
    if (shell("command -v kmc").status != 0) GTEST_SKIP() << "kmc is not installed";
    Records reads = reads_from(gene_family(10), 2, 2000);
    for (Record& read : reads) read.name = "sample";
    std::erase_if(reads, [](const Record& read) { return read.letters.empty(); });
    const std::string sample = dir.write("sample.fa", to_fasta(reads));
    const auto count = [&](int least) {
        ASSERT_EQ(shell(fmt::format("cd {} && kmc -k25 -ci{} -fa -t1 -m2 -n64 sample.fa sample .",
                                    quote(dir.path()), least))
                      .status,
                  0);
    };
    const auto digest = [&](const Arguments& inputs) {
        output_of(Arguments{"build", "-k", "25", "-o", index} + inputs);
        return stats(index)["digest"];
    };
    const std::string expected = fmt::format("{:016x}", ReferenceIndex(reads, 25, true, 3).digest());
    EXPECT_EQ(digest({sample, "--min-count", "3"}), expected);
    count(1);
    EXPECT_EQ(digest({dir.path("sample.kmc_suf"), "--min-count", "3"}), expected);
    count(3);
    EXPECT_EQ(digest({dir.path("sample")}), expected);
    EXPECT_EQ(digest({dir.path("sample.kmc_pre"), dir.path("sample.kmc_suf")}), expected);
    EXPECT_EQ(digest({"--list", dir.write("list.tsv", "sample\tsample\n")}), expected);
    expect_error(run({"build", dir.path("sample"), "-o", index}), "use -k 25");
    std::filesystem::resize_file(dir.path("sample.kmc_suf"), 100);
    expect_error(run({"build", dir.path("sample"), "-k", "25", "-o", index}), "KMC database");
}

TEST_F(IndexCommands, ASmallKmcDatabaseKeepsItsLastPrefix) {
    if (!io::is_built_with(io::Library::kmc)) GTEST_SKIP() << "this build has no KMC API";
    if (shell("command -v kmc").status != 0) GTEST_SKIP() << "kmc is not installed";
    Records records;
    for (const char* kmer : {"TAAAA", "TAACA", "TAAGA", "TACAA", "TACCA", "TACGA", "TAGAA"})
        records.push_back({"small", kmer});
    static_cast<void>(dir.write("small.fa", to_fasta(records)));
    ASSERT_EQ(shell("cd " + quote(dir.path()) + " && kmc -k5 -ci1 -fa -t1 -m2 small.fa small .").status, 0);
    output_of({"build", dir.path("small"), "-k", "5", "-o", index});
    EXPECT_EQ(stats(index)["digest"], fmt::format("{:016x}", ReferenceIndex(records, 5).digest()));
}

TEST_F(IndexCommands, AClosedPipeEndsAQueryQuietly) {
    const Records records = gene_family(200);
    output_of(build_by_record(records));
    const Outcome outcome = shell(
        fmt::format("set -o pipefail; {} | head -n 1",
                    command_for({"query", index, dir.path("input.fa"), "--min-fraction", "0", "--quiet"})));
    EXPECT_EQ(outcome.status, 0);
    EXPECT_EQ(outcome.err, "");
}

#if defined(__AVX2__) && !defined(__SANITIZE_ADDRESS__) && !defined(__SANITIZE_THREAD__)
TEST_F(IndexCommands, AnOlderCpuGetsAMessage) {
    if (shell("command -v qemu-x86_64").status != 0) GTEST_SKIP() << "qemu-user is not installed";
    expect_error(shell("qemu-x86_64 -cpu Nehalem " + command_for({"--version"})), "CHROMAWALK_PORTABLE");
}
#endif

TEST_F(IndexCommands, RealCollectionsHaveTheirKnownCounts) {
    const std::string get_data = quote(CHROMAWALK_SOURCE_DIR "/scripts/get-data");
    if (shell(fmt::format("{0} gold16s && {0} genomes16", get_data)).status != 0)
        GTEST_SKIP() << "the data cannot be fetched";
    for (const auto& [name, label_by, kmers, relations] :
         {std::tuple{"gold16s", "record", 1'911'710, 7'243'698},
          {"genomes16", "file", 19'314'761, 47'198'070}}) {
        std::map<std::string, std::uint64_t> alone;
        for (const unsigned ranks : {0, 3}) {
            const std::string build = command_for({"build", "--label-by", label_by, "-o", index}, ranks);
            ASSERT_EQ(
                shell(fmt::format("mapfile -t files < <({} {}); {} \"${{files[@]}}\"", get_data, name, build))
                    .status,
                0);
            if (ranks == 0) alone = stored_datasets(index);
        }
        EXPECT_EQ(stored_datasets(index), alone);
        EXPECT_EQ(stats(index)["kmers"], kmers);
        EXPECT_EQ(stats(index)["relations"], relations);
    }
}

}  // namespace
}  // namespace chromawalk::test
