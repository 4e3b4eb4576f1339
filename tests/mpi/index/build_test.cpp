#include <filesystem>
#include <map>

#include "chromawalk/mpi/index/build/graph/label_registry.hpp"
#include "chromawalk/mpi/index/build/work_files.hpp"
#include "mpi/index/fixture.hpp"
#include "support/stored_datasets.hpp"

namespace chromawalk::test {
namespace {

using testing::HasSubstr;
using testing::ThrowsMessage;

class Build : public IndexTest {};

TEST_F(Build, EqualsTheReferenceForEveryKindOfK) {
    unsigned seed = first_seed();
    for (const unsigned k : {3, 4, 5, 6, 8, 11, 12, 16, 21, 31, 32, 33, 62, 63}) {
        ++seed;
        const Records records = tangled_records(seed, k, 1 + seed % 5 * 11, k < 6 ? 8 : 60);
        mpi::BuildOptions options = options_for(records, k);
        options.spec.canonical = seed % 4 != 0;
        options.index.successor = seed % 3 == 0 ? "last" : "cheapest";
        options.index.max_path = seed % 7;
        SCOPED_TRACE(fmt::format("k {}, seed {}", k, seed));
        expect_equal(build(options), ReferenceIndex(records, k, options.spec.canonical), records);
        EXPECT_NO_THROW(check(options));
    }
}

TEST_F(Build, EveryRepresentationAnswersAlike) {
    const Records records = tangled_records(1, 15, 70, 300);
    const ReferenceIndex reference(records, 15);
    mpi::BuildOptions options = options_for(records, 15);
    for (const annotation::Representation& representation : annotation::Representation::all()) {
        SCOPED_TRACE(representation.name);
        options.index.annotation = representation.name;
        options.index.linkage = representation.row_diff ? "split" : "greedy";
        options.index.max_arity = 3;
        options.index.sample_rows = 100;
        options.compact = !options.compact;
        expect_equal(build(options), reference, records);
    }
}

TEST_F(Build, TheCompleteGraphStoresNoGraph) {
    for (const unsigned k : {3, 8, 15}) {
        const Records records = tangled_records(k, k, 9, 50);
        mpi::BuildOptions options = options_for(records, k);
        options.complete_graph = true;
        options.spec.canonical = k != 3;
        expect_equal(build(options), ReferenceIndex(records, k, options.spec.canonical), records);
        EXPECT_EQ(io::IndexFile(options.output).bytes("graph/"), 0U);
        EXPECT_NO_THROW(check(options));
    }
}

TEST_F(Build, MinCountCountsWithinALabel) {
    for (const unsigned k : {5, 35}) {
        const Records records = tangled_records(k, k, 4, 120);
        mpi::BuildOptions options = options_for(records, k);
        options.index.min_count = 3;
        expect_equal(build(options), ReferenceIndex(records, k, true, 3), records);
        EXPECT_NO_THROW(check(options));
        options.inputs.paths.push_back(options.inputs.paths.front());
        EXPECT_THAT([&] { check(options); }, ThrowsMessage<Error>(HasSubstr("lacks")));
    }
}

TEST_F(Build, InputsWithoutKmersMakeAnEmptyIndex) {
    const Records records{{"empty", ""}, {"short", "ACGT"}, {"unknown", std::string(50, 'N')}};
    for (const char* successor : {"cheapest", "last"}) {
        mpi::BuildOptions options = options_for(records, 31);
        options.index.successor = successor;
        expect_equal(build(options), ReferenceIndex(records, 31), {{"read", std::string(99, 'A')}});
    }
}

TEST_F(Build, FindsKmersAmongManyThatShareAMinimizer) {
    std::mt19937_64 random(3);
    const std::string core = random_bases(random, 27);
    Records records;
    for (int i = 0; i < 400; ++i) {
        records.push_back(
            {fmt::format("label{}", i % 40), random_bases(random, 20) + core + random_bases(random, 20)});
    }
    // Reads that come again, on either strand, are found by what the first search left behind. With k = 41,
    // two k-mers can start with the same 32 bases.
    Records reads;
    for (int round = 0; round < 3; ++round) {
        for (const Record& record : std::span(records).first(60)) {
            const std::string letters = record.letters.substr(14, 32) + records[round].letters.substr(46);
            reads.insert(reads.end(),
                         {record, {"back", reverse_complement(record.letters)}, {"chimera", letters}});
        }
    }
    for (const unsigned k : {31U, 41U}) {
        const ReferenceIndex reference(records, k);
        const std::string index = build(options_for(records, k));
        expect_equal(index, reference, records);
        EXPECT_EQ(query({index, {}, "", 0, {}, true}, reads), reference.query(reads, 0, SIZE_MAX, true));
    }
}

TEST_F(Build, OneLongRecordIsSharedAndStaysOnePath) {
    std::mt19937_64 random(4);
    const Records records{{"chromosome", random_bases(random, 700'000)}};
    const mpi::BuildOptions options = options_for(records, 31);
    const io::IndexContent content = io::IndexFile(build(options)).content();
    EXPECT_EQ(content.kmers, 700'000U - 30);
    EXPECT_EQ(content.paths, 1U);
    EXPECT_EQ(content.rows, 1U);
    EXPECT_NO_THROW(check(options));
}

TEST_F(Build, DatasetsDependOnThePairsAlone) {
    const Records records = tangled_records(5, 21, 30, 300);
    const auto expected = stored_datasets(build(options_for(records, 21), 1));
    Records respelled;
    for (const std::string& name : ReferenceIndex(records, 21).names) respelled.push_back({name, ""});
    for (const Record& record : Records(records.rbegin(), records.rend())) {
        respelled.push_back({record.name, record.letters.substr(record.letters.size() / 3)});
        respelled.push_back({record.name, record.letters.substr(0, record.letters.size() / 3 + 25)});
    }
    EXPECT_EQ(stored_datasets(build(options_for(respelled, 21, "respelled"), 3)), expected);
}

// Small inputs so meet what large ones do: many steps, batches and lists, and groups that must be split.
TEST_F(Build, DatasetsDoNotDependOnTheSizeOfThePieces) {
    unsigned seed = 10 * world().size();
    for (const unsigned k : {4, 9, 16, 31, 40}) {
        std::mt19937_64 random(++seed);
        Records records = tangled_records(seed, k, 40, 300);
        const std::string genome = random_bases(random, 70'000);
        for (unsigned copy = 0; copy < 9; ++copy)
            records.push_back({records[copy % 3].name, genome.substr(random() % 30'000, 40'000)});
        mpi::BuildOptions options = options_for(records, k);
        options.spec.canonical = seed % 4 != 0;
        const unsigned min_count = 1 + seed % 3;
        options.index.min_count = min_count;
        options.index.successor = seed % 2 == 0 ? "last" : "cheapest";
        SCOPED_TRACE(fmt::format("k {}, seed {}", k, seed));
        const auto expected = stored_datasets(build(options));
        options.limits = {.step_seconds = 0, .text_bytes = 0, .list_intervals = 16, .group_bytes = 3000};
        EXPECT_EQ(stored_datasets(build(options, 3)), expected);
        EXPECT_EQ(io::IndexFile(options.output).content().digest,
                  ReferenceIndex(records, k, options.spec.canonical, min_count).digest());
    }
}

TEST_F(Build, GoesOnAfterAnyStep) {
    std::mt19937_64 random(8);
    Records records = tangled_records(8, 21, 40, 300);
    const std::string genome = random_bases(random, 200'000);
    for (unsigned copy = 0; copy < 18; ++copy)
        records.push_back({fmt::format("copy{}", copy % 7), genome.substr(random() % 50'000, 150'000)});
    mpi::BuildOptions options = options_for(records, 21);
    options.index.min_count = 2;  // so that input which is read twice shows
    options.limits.step_seconds = 0;
    options.keep_work = true;
    const auto expected = stored_datasets(build(options, 1));

    const std::filesystem::path work = options.output + ".work";
    for (const auto& [stage, step] : {std::pair{"fragments", 1}, {"fragments", 0}, {"batches", 1}}) {
        const auto file = [&, name = stage](int number) {
            return work / fmt::format("{}-{}.h5", name, number);
        };
        ASSERT_TRUE(std::filesystem::exists(file(step + 1)));
        const auto written = std::filesystem::last_write_time(file(step));
        world().barrier();
        if (world().is_root()) {
            std::filesystem::remove(file(step + 1));
            std::filesystem::remove(work / "graph.h5");
            if (stage == std::string("batches")) std::filesystem::remove(work / "fragments-0.h5");
        }
        EXPECT_EQ(stored_datasets(build(options, 1 + step)), expected) << stage << step;
        EXPECT_EQ(std::filesystem::last_write_time(file(step)), written);
    }
}

TEST_F(Build, ALabelThatComesInEveryStepCountsOnce) {
    mpi::Job job = make_job();
    mpi::LabelRegistry registry(job.memory);
    mpi::BlockPieces flushed(job, "names");
    io::SequenceBatch batch;
    for (std::uint64_t line = 1; line < 9; line += 2) {
        batch.labels = {{"a", line}, {"b", line + 1}};
        EXPECT_THAT(registry.provisional(batch), testing::ElementsAre(0, 1));
        registry.flush(0, flushed);
    }
}

TEST_F(Build, CheckFindsAMissingAndAnExtraPair) {
    Records records = tangled_records(6, 21, 5, 40);
    records.push_back({"label0", "ACGGTCATGCATTGACCGTAGCTAGT"});
    const std::string index = build(options_for(records, 21));
    const auto check_against = [&](const Records& other) {
        mpi::BuildOptions options = options_for(other, 21, "other");
        options.output = index;
        check(options);
    };
    records.push_back({"label1", records.back().letters});
    EXPECT_THAT([&] { check_against(records); }, ThrowsMessage<Error>(HasSubstr("lacks the label 'label1'")));
    records.back().letters[10] = 'T';
    EXPECT_THAT([&] { check_against(records); },
                ThrowsMessage<Error>(testing::ContainsRegex("other2.fa:[0-9]+: .* lacks the k-mer")));
    records.resize(40);
    EXPECT_THAT([&] { check_against(records); }, ThrowsMessage<Error>(HasSubstr("k-mers of 'label0'")));
}

TEST_F(Build, WorkFilesHoldTheLastOutgoingEdgesAndTheirInverse) {
    constexpr unsigned k = 9;
    const Records records = tangled_records(7, k, 12, 400);
    const ReferenceIndex reference(records, k);
    mpi::BuildOptions options = options_for(records, k);
    options.index.successor = "last";
    options.keep_work = true;
    const index::Index index = io::IndexFile(build(options)).load(Workers());
    const io::StoreReader file(options.output + ".work/successors.h5", {"chromawalk-work", 1});

    std::map<std::string, std::uint64_t> row_of;
    std::vector<std::string> last_kmers;
    kmer::PathCursor paths(index.graph);
    for (kmer::NodeId node = 0; node < index.node_count(); ++node) {
        const std::uint64_t row = index.rows.at(node).find(node);
        last_kmers.resize(row + 1);
        last_kmers[row] = paths.spell({node, node + 1});
        row_of[reference.kmers_of(last_kmers[row]).front()] = row;
    }
    const bits::BitString anchors = file.read_bits(mpi::work::anchors);
    const std::vector<std::uint64_t> succ = file.read<std::uint64_t>(mpi::work::succ);
    std::set<std::pair<std::uint64_t, std::uint64_t>> inverse;
    for (std::uint64_t row = 0; row < last_kmers.size(); ++row) {
        std::optional<std::uint64_t> last;
        for (const char letter : std::string("ACGT")) {
            const std::string next = reference.kmers_of(last_kmers[row].substr(1) + letter).front();
            if (row_of.contains(next)) last = row_of[next];
        }
        if (anchors[row]) continue;
        EXPECT_EQ(last, succ.at(inverse.size())) << "row " << row;
        inverse.emplace(succ.at(inverse.size()), row);
    }
    EXPECT_GT(inverse.size(), last_kmers.size() / 2);

    const bits::BitString boundary = file.read_bits(mpi::work::pred_boundary);
    const std::vector<std::uint64_t> pred = file.read<std::uint64_t>(mpi::work::pred);
    std::set<std::pair<std::uint64_t, std::uint64_t>> stored;
    for (std::uint64_t at = 0; at < boundary.size(); ++at) {
        if (!boundary[at]) stored.emplace(at - stored.size(), pred.at(stored.size()));
    }
    EXPECT_EQ(stored, inverse);
}

}  // namespace
}  // namespace chromawalk::test
