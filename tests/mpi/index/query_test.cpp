#include <array>
#include <filesystem>
#include <functional>

#include "chromawalk/io/text/compression.hpp"
#include "chromawalk/mpi/index/query/query_plan.hpp"
#include "chromawalk/mpi/index/query/tile_supply.hpp"
#include "io/text_samples.hpp"
#include "mpi/index/fixture.hpp"
#include "support/reference_layers.hpp"

namespace chromawalk::test {
namespace {

using Format = mpi::QueryOptions::Format;
using Part = mpi::GraphPlan::Part;
using Paths = std::vector<std::string>;

/// How a plan differs from the one that the program would make. A limit of 0 stays as it is.
struct Changes {
    bool shards = false;
    bool fetches = false;  // tiles that other ranks decode, also without shards
    Part part = Part::whole;
    std::uint64_t tile_bytes = 0;  // then the index keeps as few blocks as it can, too
    std::uint64_t batch_bytes = 0;
    std::uint64_t most_hits = 0;
    std::uint64_t longest_read = 0;
};

mpi::QueryPlan plan_with(const Changes& changes, mpi::Job& job, const mpi::QueryOptions& options) {
    const io::IndexFile file(options.index);
    mpi::QueryPlan plan = mpi::QueryPlan::make(job, file, options);
    plan.shards = changes.shards;
    if (changes.tile_bytes > 0) {
        plan.tile_bytes = changes.tile_bytes;
        plan.limits = {1, 1, 1, 1, 1};
    }
    plan.fetched_bytes = changes.shards || changes.fetches ? plan.tile_bytes / 2 : 0;
    if (changes.part == Part::share) plan.graph = mpi::GraphPlan::share(job, file, io::IndexBytes::unlimited);
    if (changes.part == Part::turns)
        plan.graph = {Part::turns, file.loaded_bytes().text / job.cluster.size() / 2 + 1, 1};
    plan.limits = plan.graph.applied_to(plan.limits);
    if (changes.batch_bytes > 0) plan.batch_bytes = changes.batch_bytes;
    if (changes.most_hits > 0) plan.most_hits = changes.most_hits;
    if (changes.longest_read > 0) plan.longest_read = changes.longest_read;
    return plan;
}

std::string text_of(const std::string& path) {
    io::ByteStream stream = io::decompressed(io::ByteStream(path));
    std::string text;
    for (std::string_view part; !(part = stream.peek()).empty(); stream.consume(part.size())) text += part;
    return text;
}

const Question with_runs{.tenths = 3, .top = 4, .runs = true};
const Question themisto{.tenths = 10, .format = "themisto", .of_found = true};
const Question summary{.tenths = 5, .format = "summary"};

class Query : public IndexTest {
protected:
    void build_from(const Records& input, unsigned k,
                    const std::function<void(mpi::BuildOptions&)>& adjust = {}) {
        mpi::BuildOptions options = options_for(input, k);
        if (adjust) adjust(options);
        records = input;
        reference.emplace(records, k, options.spec.canonical);
        index = build(options);
    }

    /// Short reads, and among them two of several windows.
    [[nodiscard]] Records mixed_reads(unsigned count) const {
        Records reads = reads_from(records, count, count);
        for (const unsigned at : {count / 3, count - 1}) {
            for (std::size_t i = at; reads[at].letters.size() < 2500; i += 7)
                reads[at].letters += records[i % records.size()].letters;
        }
        return reads;
    }

    void run_query(const Paths& paths, const Question& question, const Changes& changes) {
        mpi::QueryOptions options{index, paths, output, question.tenths / 10.0L, {}, question.runs};
        if (question.top != SIZE_MAX) options.top = question.top;
        if (question.format != "table")
            options.format = question.format == "summary" ? Format::summary : Format::themisto;
        options.paired = question.paired;
        options.counts = layers.has_value();
        options.fraction_of_found = question.of_found;
        world().run([&] {
            mpi::Job own = make_job();
            mpi::query_index(own, options, plan_with(changes, own, options));
        });
    }

    /// `paths` hold `reads`. The root alone compares, and no rank goes on before it has read the answer.
    void expect_answer(const Paths& paths, const Records& reads, const Question& question,
                       const Changes& changes = {}) {
        run_query(paths, question, changes);
        world().barrier();
        if (world().is_root()) {
            SCOPED_TRACE(fmt::format("{} at {} tenths", question.format, question.tenths));
            expect_same_text(text_of(output),
                             layers ? layers->query(reads) : reference->answer(reads, question));
        }
        world().barrier();
    }

    /// With the whole graph on each rank, with a share of it, and with that in turns.
    void expect_answers_in_each_layout(const Records& reads, const Question& question = with_runs) {
        const Paths paths{dir.write("reads.fa", to_fasta(reads))};
        for (const Part part : {Part::whole, Part::share, Part::turns}) {
            SCOPED_TRACE(fmt::format("part {}", static_cast<int>(part)));
            expect_answer(paths, reads, question, {.shards = part != Part::whole, .part = part});
        }
    }

    Records records;
    std::optional<ReferenceIndex> reference;
    std::optional<ReferenceLayers> layers;  // then counts are asked for
    std::string index;
    std::string output = dir.path("answer.tsv");
};

TEST_F(Query, EachFormatFollowsFractionAndTop) {
    build_from(tangled_records(1, 13, 70, 300), 13);
    const Records reads = mixed_reads(80);
    const Paths paths{dir.write("reads.fq", to_fastq(reads))};
    for (const std::string format : {"table", "themisto", "summary"}) {
        expect_answer(paths, reads, {.format = format});
        expect_answer(paths, reads, {.tenths = 0, .top = 2, .format = format});
        expect_answer(paths, reads,
                      {.tenths = 10, .runs = format == "table", .format = format, .of_found = true});
        expect_answer({dir.write("empty.fa", "")}, {}, {.format = format});
    }
}

TEST_F(Query, PairsComeFromTwoFilesOrFromOne) {
    build_from(tangled_records(2, 15, 20, 150), 15);
    Records reads = mixed_reads(60);
    std::array<Records, 2> mates;
    for (std::size_t i = 0; i < reads.size(); ++i) {
        reads[i].name = fmt::format("pair{}/{}", i / 2, i % 2 + 1);
        mates[i % 2].push_back(reads[i]);
    }
    const std::string first = dir.write("1.fq", to_fastq(mates[0]));
    const std::string second = dir.write("2.fa.gz", gzip(to_fasta(mates[1])));
    Records thrice;
    for (int copy = 0; copy < 3; ++copy) thrice.insert(thrice.end(), reads.begin(), reads.end());
    for (Question question : {with_runs, themisto, summary}) {
        question.paired = true;
        expect_answer({first, second}, reads, question);
        expect_answer({dir.write("both.fq", to_fastq(reads))}, reads, question, {.longest_read = 700});
        expect_answer({first, second, first, second, first, second}, thrice, question,
                      {.batch_bytes = 20'000});
    }
    mates[1].pop_back();
    const Paths unequal{first, dir.write("short.fa", to_fasta(mates[1]))};
    EXPECT_THAT([&] { run_query(unequal, {.paired = true}, {}); },
                fails_with("1.fq:117: this read has no mate"));
}

TEST_F(Query, ACompleteGraphFindsOnlyKmersWithLabels) {
    build_from(tangled_records(3, 6, 9, 60), 6,
               [](mpi::BuildOptions& options) { options.complete_graph = true; });
    const Records reads = mixed_reads(60);
    const Question found{.tenths = 6, .runs = true, .of_found = true};
    ASSERT_NE(reference->answer(reads, found), reference->answer(reads, {.tenths = 6, .runs = true}));
    expect_answers_in_each_layout(reads, found);
    expect_answer({dir.path("reads.fa")}, reads, found, {.most_hits = 1});
}

TEST_F(Query, PalindromesCountOnce) {
    for (const unsigned k : {4, 12, 34}) {
        SCOPED_TRACE(k);
        Records input = tangled_records(k, k, 8, 60);
        std::mt19937_64 random(k);
        const std::string half = random_bases(random, 2 * k);
        std::string repeat;
        while (repeat.size() < 3 * k) repeat += "AT";
        input.insert(input.end(), {{"hairpin", half + reverse_complement(half)}, {"repeat", repeat}});
        build_from(input, k);
        Records reads = mixed_reads(30);
        reads.insert(reads.end(), input.end() - 2, input.end());
        expect_answers_in_each_layout(reads, {.tenths = 0, .runs = true});
    }
}

TEST_F(Query, EachKindOfIndexAnswersInEachLayout) {
    const std::vector<std::pair<unsigned, std::function<void(mpi::BuildOptions&)>>> kinds{
        {63, [](mpi::BuildOptions& options) { options.index.annotation = "column"; }},
        {20, [](mpi::BuildOptions& options) { options.spec.canonical = false; }},
        {31, [](mpi::BuildOptions& options) { options.compact = true; }},
        {17, [](mpi::BuildOptions& options) { options.index.successor = "last"; }}};
    for (const auto& [k, adjust] : kinds) {
        SCOPED_TRACE(k);
        build_from(tangled_records(k, k, 12, 120), k, adjust);
        expect_answers_in_each_layout(mixed_reads(40));
    }
}

TEST_F(Query, RepeatsAreFoundInSortedBuckets) {
    for (const unsigned k : {24, 45}) {
        SCOPED_TRACE(k);
        std::mt19937_64 random(k);
        const std::string core = random_bases(random, k - 3);
        const auto copy = [&] { return random_bases(random, 30, "AC") + core + random_bases(random, 30); };
        Records input;
        for (int i = 0; i < 150; ++i) input.push_back({fmt::format("label{}", i % 11), copy()});
        build_from(input, k);

        const index::Index loaded = io::IndexFile(index).load(Workers());
        bool has_sorted = false;
        for (std::uint64_t bucket = 0; bucket < loaded.graph.shape.buckets; ++bucket)
            has_sorted |= loaded.graph.dictionary.at(bucket).bucket(bucket).is_sorted();
        ASSERT_TRUE(has_sorted);

        Records reads = mixed_reads(150);
        for (int i = 0; i < 20; ++i) reads.push_back({"new", copy()});
        expect_answers_in_each_layout(reads, {.tenths = 0, .runs = true});
    }
}

TEST_F(Query, NoPlanChangesTheAnswer) {
    build_from(tangled_records(4, 21, 40, 600), 21);
    ASSERT_GT(reference->labels_of.size(), 4096U);  // several blocks of tiles
    const Records reads = mixed_reads(40);
    const Paths paths{dir.write("reads.fa", to_fasta(reads))};
    const std::vector<Changes> plans{{.tile_bytes = 2},
                                     {.batch_bytes = 2000},
                                     {.most_hits = 1},
                                     {.longest_read = 200},
                                     {.shards = true},
                                     {.fetches = true, .tile_bytes = 2},
                                     {.part = Part::share, .most_hits = 1},
                                     {.shards = true, .part = Part::share, .tile_bytes = 2},
                                     {true, true, Part::turns, 20'000, 5000, 30, 1500}};
    for (std::size_t plan = 0; plan < plans.size(); ++plan) {
        SCOPED_TRACE(fmt::format("plan {}", plan));
        for (const Question& question : {with_runs, plan % 2 == 0 ? summary : themisto})
            expect_answer(paths, reads, question, plans[plan]);
    }

    // Slices hold reads far above the limit, so only a stream cuts these into pieces.
    const Paths stream{dir.write("reads.fa.gz", gzip(to_fasta(reads)))};
    for (const Question& question : {with_runs, themisto, summary})
        expect_answer(stream, reads, question, {.longest_read = 200});
    expect_answer(stream, reads, with_runs, plans.back());
}

TEST_F(Query, NoPlanChangesTheCounts) {
    build_from(tangled_records(5, 21, 20, 600), 21,
               [](mpi::BuildOptions& options) { options.layers.has_counts = true; });
    layers.emplace(records, 21);
    const Records reads = mixed_reads(20);
    const Paths stream{dir.write("reads.fa.gz", gzip(to_fasta(reads)))};
    for (const Changes& changes : std::vector<Changes>{{.tile_bytes = 2},
                                                       {.most_hits = 1},
                                                       {.longest_read = 200},
                                                       {true, true, Part::turns, 20'000, 5000, 30, 1500}})
        expect_answer(stream, reads, {.tenths = 0}, changes);
}

TEST_F(Query, AllRanksDecodeTheTilesOfOnePanel) {
    std::mt19937_64 random(7);
    Records input;
    for (int i = 0; i < 400; ++i)
        input.push_back({fmt::format("label{}", i % 50), random_bases(random, 120)});
    build_from(input, 21);
    const io::IndexFile file(index);
    ASSERT_EQ(file.load_panel_sizes().size(), 1U);

    mpi::Job job = make_job();
    const index::Index opened = file.open();
    mpi::TileSupply supply(job, file, opened,
                           plan_with({.shards = true}, job, {index, {}, "", 0, {}, false}));
    std::vector<kmer::Hit> hits;
    for (kmer::NodeId node = 0; node < opened.node_count(); node += query::Tile::block_nodes)
        hits.push_back({node, 0, 1, kmer::Strand::forward});
    const std::uint64_t before = world().traffic().bytes_sent;
    EXPECT_EQ(supply.admit(hits), hits.size());
    const std::uint64_t sent = world().traffic().bytes_sent - before;
    const std::uint64_t least = world().min(sent);
    EXPECT_LE(world().max(sent), 2 * least);

    expect_answers_in_each_layout(mixed_reads(100));
}

TEST_F(Query, FilesOfAnyKindKeepTheirOrder) {
    build_from(tangled_records(5, 13, 10, 80), 13);
    const auto write = [&](char kind, const Records& some) {
        const std::string text = to_fastq(some);
        const Records front(some.begin(), some.begin() + std::ssize(some) * 3 / 4);
        const Records back(some.begin() + std::ssize(front), some.end());
        return kind == 'z'   ? gzip(text)
               : kind == 'b' ? bgzip_in_blocks(text, 700)
               : kind == 'w' ? to_fastq(front) + to_fastq(back, 9)  // its slices fail midway
                             : to_fasta(some);
    };
    // Enough streams in a row are each read by a rank, and fewer by the root. Of the kinds, 'p' is plain,
    // 'e' is empty, and 'Z' is empty gzip.
    for (const std::string kinds : {"pzbeZpwp", "wzzZzzzzb", "w"}) {
        SCOPED_TRACE(kinds);
        Paths paths;
        Records reads;
        for (const char kind : kinds) {
            const unsigned count = kind == 'e' || kind == 'Z' ? 0 : kind == 'w' ? 100 : 15;
            const Records some = reads_from(records, paths.size(), count);
            reads.insert(reads.end(), some.begin(), some.end());
            paths.push_back(
                dir.write(fmt::format("reads{}", paths.size()), write(kind == 'Z' ? 'z' : kind, some)));
        }
        output = dir.path("answer.tsv.gz");
        expect_answer(paths, reads, {}, {.batch_bytes = 3000});
        EXPECT_THAT(read_file(output), testing::StartsWith("\x1f\x8b"));
        output = dir.path("answer.txt");
        expect_answer(paths, reads, themisto, {.batch_bytes = 3000});
        expect_answer(paths, reads, themisto, {.shards = true, .part = Part::share});
    }
}

TEST_F(Query, ALateFaultHasItsLineAndLeavesTheOlderAnswer) {
    build_from(tangled_records(6, 13, 10, 80), 13);
    Records reads = reads_from(records, 1, 200);
    const std::string good = dir.write("good.gz", gzip(to_fastq(reads)));
    reads[190].letters = "ACGT7ACGT";
    const std::string text = to_fastq(reads);
    const std::string bad = dir.write("bad.gz", gzip(text));
    static_cast<void>(dir.write("answer.tsv", "older"));
    const auto count_files = [&] {
        return std::distance(std::filesystem::directory_iterator(dir.path()), {});
    };
    for (const Paths& paths :
         {Paths{dir.write("bad.fq", text)}, Paths{dir.write("bad.bgz", bgzip_in_blocks(text, 900))},
          Paths{bad}, Paths{good, good, bad}}) {
        const auto files = count_files();
        world().barrier();
        EXPECT_THAT([&] { run_query(paths, {}, {.batch_bytes = 8000}); },
                    fails_with(paths.back() + ":762: '7' in a sequence"));
        world().barrier();
        EXPECT_EQ(read_file(output), "older");
        EXPECT_EQ(count_files(), files);
    }
}

}  // namespace
}  // namespace chromawalk::test
