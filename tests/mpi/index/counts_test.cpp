#include <cstdint>
#include <random>
#include <string>

#include "chromawalk/core/counts/span.hpp"
#include "io/text_samples.hpp"
#include "mpi/index/layers_fixture.hpp"

namespace chromawalk::test {
namespace {

using testing::HasSubstr;

class Counts : public LayersTest {
protected:
    mpi::BuildOptions with_counts(const Records& records, unsigned k, const std::string& name = "index") {
        mpi::BuildOptions options = options_for(records, k, name);
        options.layers.has_counts = true;
        return options;
    }

    /// Reads of 100 bases on either strand, with one error in `bases_per_error`.
    static Records sequence(const std::string& label, const std::string& genome, unsigned coverage,
                            unsigned bases_per_error) {
        std::mt19937_64 random(coverage);
        Records reads;
        while (100 * reads.size() < coverage * genome.size()) {
            std::string letters = genome.substr(random() % (genome.size() - 99), 100);
            for (char& letter : letters)
                letter = random() % bases_per_error == 0 ? "ACGT"[random() % 4] : letter;
            reads.push_back({label, random() % 2 == 0 ? letters : reverse_complement(letters)});
        }
        return reads;
    }

    static void expect_within_a_quarter(const KmerCounts& stored, const KmerCounts& exact) {
        ASSERT_EQ(stored.size(), exact.size());
        std::size_t changed = 0;
        for (const auto& [kmer, count] : exact) {
            ASSERT_LE(4 * (std::max(stored.at(kmer), count) - std::min(stored.at(kmer), count)), count)
                << kmer;
            changed += stored.at(kmer) != count ? 1 : 0;
        }
        EXPECT_GT(changed, exact.size() / 4);
    }

    std::mt19937_64 random{first_seed()};
};

TEST_F(Counts, EqualTheReference) {
    unsigned seed = first_seed();
    for (const unsigned k : {3, 4, 8, 15, 31, 32, 40}) {
        ++seed;
        SCOPED_TRACE(fmt::format("k {}, seed {}", k, seed));
        const Records records = tangled_records(seed, k, 1 + seed % 4 * 7, k < 6 ? 20 : 150);
        mpi::BuildOptions options = with_counts(records, k);
        options.spec.canonical = seed % 4 != 0;
        const unsigned min_count = 1 + seed % 3;
        options.index.min_count = min_count;
        options.compact = seed % 5 == 0;
        const ReferenceLayers reference(records, k, options.spec.canonical, min_count);
        const std::string index = build(options);

        EXPECT_EQ(io::IndexFile(index).content().digest, reference.index().digest());
        EXPECT_EQ(io::IndexFile(index).layers().count_sum, reference.count_sum());
        for (const std::string& label : {std::string(), records.front().name, records.back().name})
            EXPECT_EQ(reference.counts_in(exported(index, label)), reference.counts(label)) << label;
        EXPECT_THAT(check(options), HasSubstr("their counts"));

        const Records reads = reads_from(records, seed, 60);
        mpi::QueryOptions question{index, {}, "", 0, {}};
        question.counts = true;
        if (seed % 2 == 0) question.partition = mpi::QueryOptions::Partition::shard;
        expect_same_text(query(question, reads), reference.query(reads));
    }
}

TEST_F(Counts, CheckFindsAWrongOne) {
    Records records = tangled_records(6, 21, 5, 40);
    records.insert(records.end(), 2, {"label0", "ACGGTCATGCATTGACCGTAGCTAGT"});
    const std::string index = build(with_counts(records, 21));
    records.push_back(records.back());
    mpi::BuildOptions other = with_counts(records, 21, "other");
    other.output = index;
    EXPECT_THAT([&] { return check(other); }, fails_with("'label0'"));
}

TEST_F(Counts, ApproximateOnesStayWithinTheErrorThroughAMerge) {
    const std::string genome = random_bases(random, 3000);
    Records records = sequence("deep", genome, 60, 2000);
    const Records later = sequence("later", genome.substr(1000), 40, 2000);
    mpi::BuildOptions options = with_counts(records, 21);
    const std::uint64_t exact_bytes = io::IndexFile(build(options)).bytes("counts/");
    options.layers.count_error = 250'000;
    const std::string first = build(options);
    EXPECT_LT(io::IndexFile(first).bytes("counts/"), exact_bytes / 2);
    EXPECT_THAT(check(options), HasSubstr("their counts"));

    records.insert(records.end(), later.begin(), later.end());
    const ReferenceLayers reference(records, 21);
    const KmerCounts before = reference.counts_in(exported(first, "deep"));
    expect_within_a_quarter(before, reference.counts("deep"));

    const std::string merged = build(from_indexes(options, {first, build(with_counts(later, 21, "later"))}));
    EXPECT_EQ(reference.counts_in(exported(merged, "deep")), before);
    expect_within_a_quarter(reference.counts_in(exported(merged, "later")), reference.counts("later"));
}

TEST_F(Counts, ComeFromHeadersAndSaturate) {
    const std::string a = random_bases(random, 21);
    const std::string b = random_bases(random, 21);
    const std::string c = random_bases(random, 21);
    const Records unitigs{{"x ka:f:2.6   L:+:1:-", a},
                          {"x LN:i:21 KC:i:9 km:f:9.0", reverse_complement(a)},
                          {"x ka:f:4294967294", b},
                          {"x ka:f:3e9", c},
                          {"x ka:f:3e9", c}};
    mpi::BuildOptions options = with_counts(unitigs, 21);
    options.layers.has_header_counts = true;
    const ReferenceLayers reference({}, 21);
    const auto kmer = [&](const std::string& letters) { return reference.index().kmers_of(letters).front(); };
    const KmerCounts expected{{kmer(a), 12}, {kmer(b), 4294967294}, {kmer(c), counts::most_count}};
    EXPECT_EQ(reference.counts_in(exported(build(options), "x")), expected);
    EXPECT_THAT(check(options), HasSubstr("their counts"));

    options.index.min_count = 13;
    EXPECT_EQ(io::IndexFile(build(options)).content().kmers, 2U);
}

TEST_F(Counts, ExportedOnesAreReadBack) {
    const Records records = sequence("sample", random_bases(random, 2000), 20, 100);
    const std::string text = exported(build(with_counts(records, 25)), "sample");
    mpi::BuildOptions options = with_counts({}, 25, "again");
    options.inputs = {};
    options.inputs.paths = {dir.write("sample.fa", text)};
    options.layers.has_header_counts = true;
    EXPECT_EQ(exported(build(options), "sample"), text);
}

TEST_F(Counts, EachSampleGetsTheCutOffOfItsValley) {
    const std::string genome = random_bases(random, 2500);
    const std::string repeat = random_bases(random, 60);
    Records records{{"assembly", genome + repeat + repeat + repeat + repeat}};
    for (const Records& reads : {sequence("shallow", genome, 25, 100), sequence("deep", genome, 100, 100),
                                 sequence("faultless", genome, 25, 1U << 31)})
        records.insert(records.end(), reads.begin(), reads.end());
    mpi::BuildOptions options = with_counts(records, 21);
    options.index.min_count = io::IndexOptions::automatic;
    const std::string index = build(options);

    const std::vector<std::uint16_t> found = io::IndexFile(index).load_min_counts();
    EXPECT_THAT(found, testing::ElementsAre(1, testing::AllOf(testing::Ge(3), testing::Le(7)),
                                            testing::AllOf(testing::Ge(4), testing::Le(20)), 1));
    const ReferenceLayers reference(records, 21);
    for (std::size_t label = 0; label < found.size(); ++label) {
        const std::string& name = reference.index().names[label];
        KmerCounts expected = reference.counts(name);
        std::erase_if(expected, [&](const auto& one) { return one.second < found[label]; });
        EXPECT_TRUE(reference.counts_in(exported(index, name)) == expected) << name;
    }
    EXPECT_THAT(check(options), testing::StartsWith("ok"));

    options.layers = {};
    options.output = dir.path("plain.h5");
    EXPECT_EQ(io::IndexFile(build(options)).content().digest, io::IndexFile(index).content().digest);
}

}  // namespace
}  // namespace chromawalk::test
