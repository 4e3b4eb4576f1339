#include <string>

#include "apps/index/fixture.hpp"
#include "chromawalk/io/system/optional_library.hpp"
#include "support/reference_layers.hpp"

namespace chromawalk::test {
namespace {

using testing::HasSubstr;

class LayerCommands : public IndexCommandTest {
protected:
    /// Runs a script in which `files` is an array of the files of a data set.
    [[nodiscard]] Outcome script_on(const std::string& name, const std::string& text) const {
        return script(fmt::format("set -e; export LC_ALL=C; mapfile -t files < <({} {})\n{}",
                                  quote(CHROMAWALK_SOURCE_DIR "/scripts/get-data"), name, text));
    }

    Records genes = gene_family(12);
    Arguments plain_build = build_by_record(genes);
    std::string input = dir.path("input.fa");
};

TEST_F(LayerCommands, AMissingLayerNamesItsOption) {
    output_of(plain_build);
    expect_error(run({"query", index, input, "--counts"}),
                 "index.h5: this index has no counts (build it with --counts)");
    expect_error(run({"locate", index, input}, 2), "has no coordinates (build it with --coordinates)");
    expect_error(run({"export", index, "--format", "records"}), "--coordinates");
    expect_error(run({"build", input, "--add-to", index, "--coordinates", "-o", dir.path("more.h5")}),
                 "has no coordinates");
    expect_error(run({"convert", index, "--count-error", "0.1", "-o", dir.path("more.h5")}), "has no counts");
    EXPECT_FALSE(stats(index).contains("count_sum"));
}

TEST_F(LayerCommands, OptionsThatExcludeEachOtherAreRefused) {
    expect_error(run(plain_build + Arguments{"--coordinates", "--min-count", "2"}), "need --min-count 1", 2);
    expect_error(run(plain_build + Arguments{"--counts", "--graph", "complete", "-k", "9"}),
                 "--graph complete", 2);
    expect_error(run(plain_build + Arguments{"--counts", "--drop-counts"}), "contradicts", 2);
    expect_error(run(plain_build + Arguments{"--min-count", "0"}), "neither auto nor", 2);
    expect_error(run(plain_build + Arguments{"--count-error", "1.5"}), "--count-error", 2);
    expect_error(run({"query", index, input, "--counts", "--format", "summary"}), "--counts adds columns", 2);
}

TEST_F(LayerCommands, LayersAreKeptUntilTheyAreDropped) {
    output_of(plain_build + Arguments{"--counts", "--coordinates"});
    const Records more{{"gene3", genes[5].letters}, {"new", genes[1].letters + "NN" + genes[1].letters}};
    output_of({"build", dir.write("more.fa", to_fasta(more)), "--label-by", "record", "--add-to", index, "-o",
               index},
              2);
    output_of({"convert", index, "--annotation", "flat", "--compact", "-o", index});
    genes.insert(genes.end(), more.begin(), more.end());
    const ReferenceLayers reference(genes, 31);
    const Records reads = reads_from(genes, 1, 50);
    const std::string path = dir.write("reads.fq", to_fastq(reads));
    EXPECT_EQ(stats(index)["count_sum"], reference.count_sum());
    EXPECT_EQ(output_of({"query", index, path, "--counts", "--min-fraction", "0"}), reference.query(reads));
    EXPECT_EQ(output_of({"locate", index, path}, 3), reference.locate(reads));

    output_of({"convert", index, "--drop-counts", "-o", index});
    EXPECT_FALSE(stats(index).contains("count_sum"));
    EXPECT_EQ(output_of({"export", index, "--format", "records", "--label", "gene3"}),
              reference.exported_records("gene3"));
    output_of({"convert", index, "--drop-coordinates", "-o", index});
    EXPECT_FALSE(stats(index).contains("records"));
}

TEST_F(LayerCommands, APipeIsReadOnce) {
    ASSERT_EQ(
        script("gzip <input.fa | cw build - --label-by record --counts --coordinates -o index.h5", 2).status,
        0);
    EXPECT_EQ(output_of({"export", index, "--format", "records"}), to_fasta(genes));
    EXPECT_EQ(script("cw locate index.h5 - <input.fa", 2).out, ReferenceLayers(genes, 31).locate(genes));
}

TEST_F(LayerCommands, CountsOfAPairAreThoseOfBothMates) {
    for (std::size_t gene = 0; gene < genes.size(); ++gene)
        genes[gene].name = fmt::format("sample{}", gene % 3);
    output_of(build_by_record(genes) + Arguments{"--counts"});
    const std::string first = genes[4].letters.substr(100, 150);
    const std::string second = reverse_complement(genes[4].letters.substr(400, 150));
    const std::string pair = dir.write("pair.fa", to_fasta({{"read/1", first}, {"read/2", second}}));
    EXPECT_EQ(output_of({"query", index, pair, "--paired", "--counts", "--min-fraction", "0"}),
              ReferenceLayers(genes, 31).query({{"read", first + 'N' + second}}));
    EXPECT_THAT(
        output_of({"query", index, pair, "--counts", "--runs"}),
        testing::StartsWith("query\tlabel\tmatched_kmers\ttotal_kmers\tcount_sum\tmedian_count\truns\n"));
}

TEST_F(LayerCommands, WhatIsLeftOutOrCutShortIsSaid) {
    EXPECT_THAT(run(plain_build + Arguments{"--min-count", "auto"}).err,
                HasSubstr("no valley in the k-mer spectrum of 12 labels"));
    EXPECT_THAT(output_of({"stats", index, "--labels"}), HasSubstr("\tmin_count\n"));

    const std::string deep = dir.write("deep.fa", ">u ka:f:5e9\n" + genes[0].letters.substr(0, 32));
    EXPECT_THAT(run({"build", deep, "--header-counts", "-o", index}).err,
                HasSubstr("counts saturate at 4,294,967,295, which 2 (k-mer, label) pairs reached"));

    output_of(plain_build + Arguments{"--coordinates"});
    const std::string reads = dir.write("reads.fa", to_fasta({{"none", "ACGT"}, genes[2]}));
    EXPECT_THAT(run({"locate", index, reads, "--max-hits", "2"}).err,
                HasSubstr("--max-hits 2 left out lines of 1 read, such as 'gene2'"));
    EXPECT_THAT(run({"locate", index, reads, "--max-hits", "12", "--align"}).err,
                testing::Not(HasSubstr("left out")));
    expect_error(run({"locate", index, reads, "--label", "gene12"}), "gene12");
}

TEST_F(LayerCommands, MaxHitsKeepsTheBestAlignmentThoughOthersHaveLongerSeeds) {
    const std::string gene = genes[0].letters.substr(0, 600);
    std::string distant = gene;
    for (std::size_t at = 40; at < 590; at += 25) distant[at] = distant[at] == 'A' ? 'C' : 'A';
    const std::string gap(2000, 'N');
    output_of(
        build_by_record({{"chr", gene.substr(100, 100) + gap + distant + gap + gene.substr(300, 100)}}) +
        Arguments{"--coordinates"});
    EXPECT_EQ(output_of({"locate", index, dir.write("gene.fa", to_fasta({{"gene", gene}})), "--align",
                         "--max-hits", "1"}),
              "gene\t600\t0\t600\t+\tchr\t4800\t2100\t2700\t578\t600\t255\tlb:Z:chr\tNM:i:22\tcg:Z:600M\n");
}

TEST_F(LayerCommands, TandemRepeatsTakeLittleMemory) {
    Records repeats{{"tail", std::string(2000, 'A')}, {"telomere", ""}};
    while (repeats[1].letters.size() < 6000) repeats[1].letters += "TTAGGG";
    output_of(build_by_record(repeats) + Arguments{"--coordinates"});
    EXPECT_EQ(output_of({"locate", index, input, "--memory", "100M", "-t", "2"}),
              ReferenceLayers(repeats, 31).locate(repeats));
}

TEST_F(LayerCommands, AReadWithTooManyMatchesIsNamedWithTheMemoryThatDoes) {
    Records satellite{{"satellite", ""}};
    for (std::size_t copy = 0; copy < 900; ++copy)
        satellite[0].letters += genes[0].letters.substr(0, 40) + 'N';
    output_of(build_by_record(satellite) + Arguments{"--coordinates"});
    const Arguments locate{"locate", index, input, "--max-hits", "1", "-t", "2", "--memory"};
    const Outcome refused = run(locate + Arguments{"100M"});
    expect_error(refused, "too little for the repeats of the read 'satellite': it takes --memory ");
    const std::string enough = fmt::format("{}M", cap_named_by(refused));
    EXPECT_THAT(output_of(locate + Arguments{enough}), HasSubstr("\t40\t40\t"));
}

TEST_F(LayerCommands, CountsAreRoundedOnlyWhenThatIsAskedFor) {
    for (Record& gene : genes) gene.name = "exact";
    output_of(build_by_record(genes) + Arguments{"--counts"});
    const std::string rounded = dir.path("rounded.h5");
    const std::string other = dir.path("other.h5");
    output_of({"build", input, "--count-error", "0.5", "-o", rounded});
    output_of({"merge", rounded, index, "-o", other});
    const ReferenceLayers reference(genes, 31);
    EXPECT_EQ(reference.counts_in(output_of({"export", other, "--label", "exact"})), reference.counts());
    EXPECT_NE(reference.counts_in(output_of({"export", other, "--label", "input"})), reference.counts());
    EXPECT_EQ(stats(other)["count_error"], 0.5);

    EXPECT_THAT(run({"convert", rounded, "--count-error", "0.9", "-o", other}).err,
                HasSubstr("has an error already"));
    EXPECT_EQ(stats(other)["count_error"], 0.5);
}

TEST_F(LayerCommands, AnIndexPassesOnHowItsSamplesWereCounted) {
    const std::string other = dir.path("other.h5");
    const std::string unitigs = dir.write("unitigs.fa", ">0 ka:f:7\n" + genes[0].letters);
    output_of(plain_build + Arguments{"--min-count", "auto"});
    output_of({"build", unitigs, "--add-to", index, "-o", other});
    EXPECT_EQ(stats(other)["options"]["min_count"], "auto");

    output_of({"build", unitigs, "--header-counts", "--min-count", "3", "-o", other});
    EXPECT_THAT(run({"build", input, "--add-to", other, "-o", dir.path("more.h5")}).err,
                HasSubstr("give --header-counts"));
    output_of({"merge", other, index, "--drop-counts", "-o", other});
    EXPECT_THAT(output_of({"stats", other, "--labels"}), HasSubstr("unitigs\t3\ngene0\t1\n"));
}

TEST_F(LayerCommands, AHeaderWithoutACountHasItsLine) {
    const auto build = [&](const std::string& header) {
        const std::string text = fmt::format(">0 ka:f:2\n{0}\n>{1}\n{0}\n", genes[0].letters, header);
        return run({"build", dir.write("unitigs.fa", text), "--header-counts", "-o", index});
    };
    expect_error(build("1 LN:i:40"), "unitigs.fa:3: the header has no ka:f: or km:f: field");
    for (const char* header : {"1 ka:f:", "1 ka:f:-2", "1 km:f:nan", "1 ka:f:2,5"})
        expect_error(build(header), "unitigs.fa:3: the header's k");
}

TEST_F(LayerCommands, CountsOfRealReadsEqualKmcs) {
    if (shell("command -v kmc").status != 0) GTEST_SKIP() << "kmc is not installed";
    if (data_file("short_reads").empty()) GTEST_SKIP() << "the data cannot be fetched";
    Outcome outcome = script_on("short_reads", R"(
        printf '%s\n' "${files[@]}" >files.txt
        printf 'reads\t%s\n' "${files[@]}" >list.tsv
        kmc -k31 -ci1 -cs1000000 -t1 -m2 -n64 @files.txt reads . >&2
        kmc_tools transform reads dump counts.txt >&2
        awk '{print ">" $2 "\n" $1}' counts.txt >kmers.fa
        cw build --list list.tsv --counts -o index.h5
        cw query index.h5 kmers.fa --counts | awk 'NR > 1 && $1 == $5 {n++} END {print n}'
        wc -l <counts.txt)");
    ASSERT_EQ(outcome.status, 0) << outcome.err;
    EXPECT_EQ(outcome.out, fmt::format("{0}\n{0}\n", stats(index)["kmers"].get<std::uint64_t>()));
    EXPECT_GT(stats(index)["count_sum"], 5 * stats(index)["kmers"].get<std::uint64_t>());

    if (!io::is_built_with(io::Library::kmc)) return;
    outcome =
        script("cw build reads.kmc_pre --counts -o kmc.h5 && cmp <(cw export kmc.h5) <(cw export index.h5)");
    EXPECT_EQ(outcome.status, 0) << outcome.out << outcome.err;
    expect_error(run({"build", dir.path("reads.kmc_pre"), "--coordinates", "-o", index}), "has no records");
}

TEST_F(LayerCommands, RealGenomesComeBack) {
    if (data_file("genomes16").empty()) GTEST_SKIP() << "the data cannot be fetched";
    const Outcome outcome = script_on("genomes16", R"(
        cw build "${files[@]:0:4}" --coordinates -o index.h5
        zcat "${files[@]:0:4}" | awk '/^>/ {printf "%s%s\n", (NR > 1 ? "\n" : ""), $1; next} {printf "%s", $0} END {print ""}' |
            cmp - <(cw export index.h5 --format records))");
    EXPECT_EQ(outcome.status, 0) << outcome.out << outcome.err;
}

}  // namespace
}  // namespace chromawalk::test
