#include <random>
#include <string>
#include <vector>

#include "mpi/index/layers_fixture.hpp"

namespace chromawalk::test {
namespace {

constexpr auto as_records = mpi::ExportOptions::Format::records;

class Coordinates : public LayersTest {
protected:
    void expect_reference(const std::string& index, const ReferenceLayers& reference, const Records& reads,
                          const std::string& label) {
        expect_same_text(exported(index, "", as_records), reference.exported_records());
        expect_same_text(exported(index, label, as_records), reference.exported_records(label));
        expect_same_text(locate({index, {}, "", {}, {}}, reads), reference.locate(reads));
        expect_same_text(locate({index, {}, "", label, {}}, reads), reference.locate(reads, label));
        expect_same_text(locate({index, {}, "", {}, 3}, reads), reference.locate(reads, "", 3));
    }

    std::mt19937_64 random{first_seed()};
};

TEST_F(Coordinates, EqualTheReference) {
    unsigned seed = first_seed();
    for (const unsigned k : {3, 4, 10, 15, 31, 32, 62}) {
        ++seed;
        SCOPED_TRACE(fmt::format("k {}, seed {}", k, seed));
        const Records records = tangled_records(seed, k, 1 + seed % 4 * 7, k < 6 ? 8 : 50);
        mpi::BuildOptions options = with_layers(records, k);
        options.layers.has_counts = seed % 2 == 0;
        options.spec.canonical = seed % 5 != 0;
        options.compact = seed % 3 == 0;
        expect_reference(build(options), ReferenceLayers(records, k, options.spec.canonical),
                         reads_from(records, seed, 20), records.back().name);
        EXPECT_THAT(check(options), testing::StartsWith("ok"));
    }
}

TEST_F(Coordinates, KeepAwkwardRecordsOfOneNameInSeveralLabels) {
    constexpr unsigned k = 12;
    const std::string gene = random_bases(random, 200);
    const std::string half = random_bases(random, k / 2);
    std::string tandem;
    while (tandem.size() < 9000) tandem += gene.substr(0, 35);
    const Records records{
        {"contig", ""},     {"contig", gene + half + reverse_complement(half) + gene.substr(50, 30)},
        {"short", "ACGTA"}, {"contig", reverse_complement(gene) + "NNacgtNRY" + gene.substr(0, k) + "N"},
        {"tandem", tandem}, {"last", ""}};
    const std::vector<std::string> labels{"a", "a", "a", "b", "b", "c"};
    mpi::BuildOptions options = with_layers({}, k);
    options.index.label_by = "file";
    options.inputs = {};
    options.inputs.paths = {dir.write("a.fa", to_fasta({records.begin(), records.begin() + 3})),
                            dir.write("b.fq", to_fastq({records.begin() + 3, records.begin() + 5})),
                            dir.write("c.fa", to_fasta({records.back()}))};
    const Records reads{{"gene", gene},    {"palindrome", half + reverse_complement(half)},
                        {"empty", ""},     {"units", tandem.substr(3, 120)},
                        {"tiny", "ACGTA"}, {"gap", gene.substr(0, 60) + "N" + gene.substr(61)}};
    expect_reference(build(options), ReferenceLayers(records, k, true, 1, labels), reads, "b");
}

TEST_F(Coordinates, FollowLongRecordsOverBlocksAndWindows) {
    Records records{{"genome0", random_bases(random, 40'000)}};
    while (records.size() < 4) {
        std::string letters = records[random() % records.size()].letters;
        for (int i = 0; i < 15; ++i) {
            const std::size_t at = random() % 35'000;
            const std::string stretch = letters.substr(random() % 35'000, 1 + random() % 300);
            letters.replace(at, random() % 5,
                            i % 3 == 0 ? reverse_complement(stretch) : stretch.substr(0, 2));
        }
        records.push_back({fmt::format("genome{}", records.size()), letters});
    }
    Records reads = reads_from(records, 1, 30);
    reads.push_back({"whole", reverse_complement(records[2].letters)});
    expect_reference(build(with_layers(records, 31)), ReferenceLayers(records, 31), reads, "genome1");
}

TEST_F(Coordinates, AnIndexWithoutKmersHasItsRecords) {
    const Records records{{"empty", ""}, {"short", "ACGT"}, {"unknown", std::string(50, 'N')}};
    expect_reference(build(with_layers(records, 31)), ReferenceLayers(records, 31),
                     {{"read", std::string(99, 'A')}}, "short");
    EXPECT_EQ(locate({build(with_layers({{"empty", ""}}, 31)), {}, "", {}, {}}, records), "");
}

TEST_F(Coordinates, EachCopyOfAGeneIsAligned) {
    const std::string gene = random_bases(random, 300) + "ACAC" + "GGG" + "TCTA" + random_bases(random, 289);
    std::string substituted = gene;
    for (const std::size_t at : {20, 200, 210}) substituted[at] = gene[at] == 'A' ? 'C' : 'A';
    const std::string shortened = gene.substr(0, 304) + gene.substr(307);
    const auto spacer = [&] { return random_bases(random, 1000); };
    const Records records{{"two", spacer() + gene + spacer() + reverse_complement(substituted) + spacer()},
                          {"none", spacer()},
                          {"one", shortened + spacer()}};
    const std::string index = build(with_layers(records, 21));
    const std::string exact =
        "gene\t600\t0\t600\t+\ttwo\t4200\t1000\t1600\t600\t600\t255\tlb:Z:two\tNM:i:0\tcg:Z:600M\n";
    EXPECT_EQ(
        locate({index, {}, "", {}, {}, true}, {{"gene", gene}}),
        exact +
            "gene\t600\t0\t600\t-\ttwo\t4200\t2600\t3200\t597\t600\t255\tlb:Z:two\tNM:i:3\tcg:Z:600M\n"
            "gene\t600\t0\t600\t+\tone\t1597\t0\t597\t597\t600\t255\tlb:Z:one\tNM:i:3\tcg:Z:304M3I293M\n");
    EXPECT_EQ(locate({index, {}, "", {}, 1, true}, {{"gene", gene}}), exact);
}

}  // namespace
}  // namespace chromawalk::test
