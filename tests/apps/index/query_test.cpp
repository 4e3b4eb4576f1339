#include "apps/index/fixture.hpp"

// What `query` tells its user beside the answer.
namespace chromawalk::test {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::Not;

using QueryCommand = IndexCommandTest;

TEST_F(QueryCommand, OptionsThatContradictEachOtherAreUsageErrors) {
    const Arguments query{"query", index, "1.fq"};
    for (const std::string format : {"themisto", "summary"})
        expect_error(run(query + Arguments{"--runs", "--format", format}), "not of --format " + format, 2);
    expect_error(run(query + Arguments{"2.fq", "3.fq", "--paired"}), "two by two", 2);
    for (const std::string option : {"--format", "--fraction-of", "--partition"})
        expect_error(run(query + Arguments{option, "other"}), option, 2);
}

TEST_F(QueryCommand, EachOptionReachesTheAnswer) {
    const Records genes = gene_family(12);
    output_of(build_by_record(genes));
    const ReferenceIndex reference(genes, 31);
    const Records reads = reads_from(genes, 1, 60);
    const Arguments query{"query", index, dir.write("reads.fq", to_fastq(reads))};
    EXPECT_EQ(
        output_of(query + Arguments{"--format", "themisto", "--fraction-of", "found", "--min-fraction", "1"}),
        reference.answer(reads, {.tenths = 10, .format = "themisto", .of_found = true}));
    EXPECT_EQ(output_of(query + Arguments{"--format", "summary", "--paired"}),
              reference.answer(reads, {.format = "summary", .paired = true}));
    const Outcome sharded = run(query + Arguments{"--partition", "auto", "--partition", "shard"}, 2);
    EXPECT_EQ(sharded.out, reference.answer(reads, {}));
    EXPECT_THAT(sharded.err, HasSubstr("sharded over 2 ranks"));
}

TEST_F(QueryCommand, WarnsJustIfNoReadHasAValidKmer) {
    output_of(build_by_record(gene_family(2)));
    const auto log_of = [&](const Records& reads, unsigned ranks = 0) {
        const Outcome outcome =
            run({"query", index, dir.write("reads.fa", to_fasta(reads)), "--quiet"}, ranks);
        EXPECT_EQ(outcome.status, 0) << outcome.err;
        return outcome.err;
    };
    std::mt19937_64 random(1);
    const std::string warning = "no read holds a valid 31-mer";
    Records reads(20, {"short", random_bases(random, 22)});
    reads.push_back({"longest", random_bases(random, 30)});
    EXPECT_THAT(log_of(reads, 2), AllOf(HasSubstr(warning), HasSubstr("the longest has 30 letters")));
    EXPECT_THAT(log_of({{"protein", random_bases(random, 300, "ACDEFGHIKLMNPQRSTVWY")}}),
                AllOf(HasSubstr(warning), HasSubstr("protein")));

    reads.push_back({"foreign", random_bases(random, 31)});
    EXPECT_THAT(log_of(reads, 2), Not(HasSubstr(warning)));
    EXPECT_THAT(log_of({}), AllOf(Not(HasSubstr(warning)), HasSubstr("there is no read in")));
}

}  // namespace
}  // namespace chromawalk::test
