#include <filesystem>
#include <random>
#include <string>

#include "io/text_samples.hpp"
#include "mpi/index/layers_fixture.hpp"
#include "support/stored_datasets.hpp"

namespace chromawalk::test {
namespace {

class Layers : public LayersTest {
protected:
    /// Tangled records, and among them overlapping stretches of a genome on either strand.
    static Records mixed_records(unsigned seed, unsigned k) {
        std::mt19937_64 random(seed);
        Records records = tangled_records(seed, k, 12, 120);
        const std::string genome = random_bases(random, 50'000);
        for (unsigned copy = 0; copy < 6; ++copy) {
            const std::string letters = genome.substr(random() % 25'000, 25'000);
            records[20 * std::size_t{copy}].letters = copy % 3 == 0 ? reverse_complement(letters) : letters;
        }
        return records;
    }
};

TEST_F(Layers, LeaveTheRestOfTheIndexAsItIs) {
    const Records records = tangled_records(1, 15, 20, 200);
    auto datasets = stored_datasets(build(with_layers(records, 15)));
    EXPECT_EQ(std::erase_if(datasets, [](const auto& one) { return one.first.starts_with("co"); }), 8U);
    EXPECT_EQ(datasets, stored_datasets(build(options_for(records, 15))));
    EXPECT_EQ(io::IndexFile(dir.path("index.h5")).store().number("format_version"), 1U);
}

TEST_F(Layers, DoNotDependOnTheSizeOfThePieces) {
    unsigned seed = first_seed();
    for (const unsigned k : {10, 31, 40}) {
        SCOPED_TRACE(fmt::format("k {}, seed {}", k, ++seed));
        mpi::BuildOptions options = with_layers(mixed_records(seed, k), k);
        const auto expected = stored_datasets(build(options, 1));
        options.limits = {.step_seconds = 0, .text_bytes = 0, .list_intervals = 16, .group_bytes = 3000};
        EXPECT_EQ(stored_datasets(build(options, 3)), expected);
    }
}

TEST_F(Layers, MergingAddingAndDroppingGiveAFreshBuild) {
    unsigned seed = first_seed();
    for (const unsigned k : {8, 33}) {
        SCOPED_TRACE(fmt::format("k {}, seed {}", k, ++seed));
        Records records = mixed_records(seed, k);
        const mpi::BuildOptions whole = with_layers(records, k);
        const auto expected = stored_datasets(build(whole));
        const std::string early = build(with_layers({records.begin(), records.begin() + 70}, k, "early"));
        mpi::BuildOptions late = with_layers({records.begin() + 70, records.end()}, k, "late");
        late.index.annotation = "column";
        EXPECT_EQ(stored_datasets(build(from_indexes(whole, {early, build(late)}))), expected);

        late.index = whole.index;
        late.inputs.indexes = {early};
        EXPECT_EQ(stored_datasets(build(late)), expected);

        mpi::BuildOptions dropping = from_indexes(whole, {whole.output});
        const std::string label = records[20].name;
        dropping.inputs.drop_labels = dir.write("drop.txt", label + '\n');
        std::erase_if(records, [&](const Record& record) { return record.name == label; });
        EXPECT_EQ(stored_datasets(build(dropping)), stored_datasets(build(with_layers(records, k, "rest"))));
    }
}

TEST_F(Layers, ABuildGoesOnAfterAnyStage) {
    mpi::BuildOptions options = with_layers(mixed_records(3, 21), 21);
    options.limits.step_seconds = 0;
    options.keep_work = true;
    const auto expected = stored_datasets(build(options, 1));
    const std::filesystem::path work = options.output + ".work";
    const auto written = std::filesystem::last_write_time(work / "batches-0.h5");
    for (const char* lost : {"coordinates.h5", "counts.h5", "plain.h5", "graph.h5"}) {
        world().barrier();
        if (world().is_root()) {
            EXPECT_TRUE(std::filesystem::remove(work / lost));
        }
        EXPECT_EQ(stored_datasets(build(options)), expected) << lost;
        EXPECT_EQ(std::filesystem::last_write_time(work / "batches-0.h5"), written);
    }
}

TEST_F(Layers, AnIndexThatLacksOneCannotJoinThoseThatHaveIt) {
    const Records records = tangled_records(2, 15, 3, 10);
    const mpi::BuildOptions options = with_layers(records, 15);
    const mpi::BuildOptions merging =
        from_indexes(options, {build(options), build(options_for(records, 15, "plain"))});
    EXPECT_THAT([&] { world().run([&] { build(merging); }); },
                fails_with("plain.h5: this index has no counts"));
}

}  // namespace
}  // namespace chromawalk::test
