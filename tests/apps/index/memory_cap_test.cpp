#include "apps/index/fixture.hpp"

// Sanitizers take memory of their own.
#if !defined(__SANITIZE_ADDRESS__) && !defined(__SANITIZE_THREAD__)
namespace chromawalk::test {
namespace {

class MemoryCap : public IndexCommandTest {
protected:
    /// The number after `prefix` in `text`, which must have `unit` after it.
    static double number_after(const std::string& text, const std::string& prefix, const std::string& unit) {
        const std::string rest = text.substr(text.rfind(prefix) + prefix.size());
        std::size_t digits = 0;
        const double number = std::stod(rest, &digits);
        EXPECT_THAT(rest.substr(digits), testing::StartsWith(unit));
        return number;
    }

    void expect_smallest_cap_holds(const Arguments& words, unsigned ranks = 0) {
        const Arguments command = words + Arguments{"-t", "2", "-o", dir.path("result")};
        SCOPED_TRACE(command_for(command, ranks));
        output_of(command);
        const std::string expected = read_file(dir.path("result"));
        std::filesystem::remove(dir.path("result"));

        const Outcome refused = run(command + Arguments{"--memory", "1M"}, ranks);
        expect_error(refused, "is too little");
        const double cap = number_after(errors_of(refused).at(0), "--memory ", "M or more");
        const Outcome capped = run(command + Arguments{"--memory", fmt::format("{:.0f}M", cap)}, ranks);
        ASSERT_EQ(capped.status, 0) << capped.err;
        EXPECT_LE(number_after(capped.err, "peak memory ", " MB") * 1e6, cap * (1 << 20));
        EXPECT_TRUE(read_file(dir.path("result")) == expected);
    }
};

TEST_F(MemoryCap, TheSmallestThatIsNamedHoldsAndChangesNothing) {
    std::mt19937_64 random(1);
    Records records = gene_family(600);
    Records reads = reads_from(records, 1, 20'000);  // their table takes tens of megabytes
    records.push_back({"genome", random_bases(random, 2'000'000)});
    reads.push_back(records.back());
    output_of(build_by_record(records));

    const Arguments query{"query", index, dir.write("reads.fa", to_fasta(reads)), "--min-fraction", "0.3"};
    expect_smallest_cap_holds(query);
    expect_smallest_cap_holds(query + Arguments{"--partition", "shard"}, 2);
    expect_smallest_cap_holds({"check", index, dir.path("input.fa")});
    expect_smallest_cap_holds({"similarity", index});
    expect_smallest_cap_holds({"export", index});
    expect_smallest_cap_holds({"export", index, "--format", "gfa"});
}

TEST_F(MemoryCap, HoldsForCohorts) {
    const Records records = gene_family(1500);
    output_of(build_by_record(records));
    std::string trait;
    for (const Record& record : records) trait += fmt::format("{}\t{}\n", record.name, record.name.back());
    expect_smallest_cap_holds({"associate", index, "--phenotype", dir.write("trait.tsv", trait),
                               "--min-frequency", "0", "--permutations", "100"},
                              2);
    expect_smallest_cap_holds({"export", index, "--format", "rtab", "--min-frequency", "0.005"});
    expect_smallest_cap_holds({"stats", index, "--html", dir.path("page.html")});
}

TEST_F(MemoryCap, HoldsWithCountsAndCoordinates) {
    std::mt19937_64 random(1);
    Records records = gene_family(600);
    Records reads = reads_from(records, 1, 1500);  // their matches take tens of megabytes
    records.push_back({"genome", random_bases(random, 2'000'000)});
    reads.push_back({"stretch", records.back().letters.substr(0, 200'000)});
    output_of(build_by_record(records) + Arguments{"--counts", "--coordinates"});

    const Arguments locate{"locate", index, dir.write("reads.fa", to_fasta(reads))};
    expect_smallest_cap_holds(locate);
    expect_smallest_cap_holds(locate + Arguments{"--align", "--max-hits", "50"}, 2);
    expect_smallest_cap_holds({"query", index, dir.path("input.fa"), "--counts", "--min-fraction", "0.3"});
    expect_smallest_cap_holds({"check", index, dir.path("input.fa")});
    expect_smallest_cap_holds({"export", index});
    expect_smallest_cap_holds({"export", index, "--format", "records"});
}

TEST_F(MemoryCap, CountsTheWindowOfACompressedFile) {
    output_of(build_by_record(gene_family(2)));
    ASSERT_EQ(
        script("(echo '>gap'; head -c 100M /dev/zero | tr '\\0' N) | xz --lzma2=preset=0,dict=96M >reads.xz")
            .status,
        0);
    expect_smallest_cap_holds({"query", index, dir.path("reads.xz")});
}

}  // namespace
}  // namespace chromawalk::test
#endif
