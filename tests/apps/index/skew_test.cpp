#include "apps/index/fixture.hpp"
#include "support/stored_datasets.hpp"

// Inputs whose k-mers or labels crowd into few groups or nodes.
namespace chromawalk::test {
namespace {

class Skew : public IndexCommandTest {
protected:
    /// The stages of the last report, and their parts.
    [[nodiscard]] std::vector<nlohmann::json> stages() const {
        std::vector<nlohmann::json> all = nlohmann::json::parse(read_file(report))["stages"];
        const nlohmann::json parts = all.front()["parts"];
        all.insert(all.end(), parts.begin(), parts.end());
        return all;
    }

    /// The index must be that of a build with ample memory.
    void expect_cap_holds(const Records& reads, const Arguments& options) {
        constexpr std::uint64_t cap = 150;
        const Arguments build =
            Arguments{"build", dir.write("reads.fa", to_fasta(reads)), "-o", index, "--report", report} +
            options;
        output_of(build);
        const auto expected = stored_datasets(index);
        output_of(build + Arguments{"-t", "1", "--memory", fmt::format("{}M", cap)});
        EXPECT_EQ(stored_datasets(index), expected);
        for (const nlohmann::json& stage : stages())
            EXPECT_LE(stage["peak_memory_bytes"], cap << 20) << stage;
    }

    std::string mutated(std::string letters, unsigned substitutions) {
        for (unsigned i = 0; i < substitutions; ++i)
            letters[random() % letters.size()] = "ACGT"[random() % 4];
        return letters;
    }

    std::mt19937_64 random{1};
    std::string report = dir.path("report.json");
};

#if !defined(__SANITIZE_ADDRESS__) && !defined(__SANITIZE_THREAD__)
TEST_F(Skew, TheCapHoldsOnUntrimmedReads) {
    const std::string adapter = "AGATCGGAAGAGCACACGTCTGAACTCCAGTCAC";
    Records reads(200'000);
    for (Record& read : reads) read = {"r", random_bases(random, 30) + adapter + random_bases(random, 30)};
    expect_cap_holds(reads, {});
}

TEST_F(Skew, TheCapHoldsOnDeepAmplicons) {
    const std::string amplicon = random_bases(random, 120);
    Records reads(400'000);
    for (Record& read : reads) read = {"r", mutated(amplicon, 4)};
    expect_cap_holds(reads, {"--min-count", "2"});
}

TEST_F(Skew, TheCapHoldsOnASatellite) {
    const std::string monomer = random_bases(random, 42);
    Records array{{"satellite", ""}};
    for (int copy = 0; copy < 500'000; ++copy) array[0].letters += mutated(monomer, 4);
    expect_cap_holds(array, {"-k", "41"});
}

TEST_F(Skew, TheCapHoldsWhenAllLabelsHaveAllKmers) {
    Records samples;
    for (int i = 0; i < 10'000; ++i) samples.push_back({fmt::format("s{}", i), random_bases(random, 2000)});
    expect_cap_holds(samples, {"-k", "5", "--label-by", "record"});
}

TEST_F(Skew, TheCapHoldsWhenEachLabelCountsEachKmer) {
    Records samples;
    for (int i = 0; i < 45'000; ++i) samples.push_back({fmt::format("s{}", i), random_bases(random, 150)});
    expect_cap_holds(samples, {"-k", "3", "--min-count", "3", "--label-by", "record"});
}
#endif

// Nearly all labels lie on the one path that the genomes share, and nearly all nodes elsewhere.
TEST_F(Skew, EightRanksHoldEqualBytes) {
    Records genomes{{"genome0", random_bases(random, 10'000)}};
    while (genomes.size() < 4000) {
        genomes.push_back({fmt::format("genome{}", genomes.size()),
                           mutated(genomes[random() % genomes.size()].letters, 5)});
    }
    // One rank joins a panel, so there must be some for each: short paths to the anchors see to that.
    output_of(build_by_record(genomes) + Arguments{"-t", "1", "--max-path", "1", "--report", report}, 8);
    for (const nlohmann::json& stage : stages()) {
        if (stage["name"] == "batches") continue;  // one rank reads a file
        EXPECT_LE(stage["byte_imbalance"], 1.5) << stage;
    }
}

}  // namespace
}  // namespace chromawalk::test
