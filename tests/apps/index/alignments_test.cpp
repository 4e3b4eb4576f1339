#include <arpa/inet.h>
#include <sys/socket.h>

#include "apps/index/fixture.hpp"
#include "chromawalk/io/sequence/sequence_reader.hpp"
#include "chromawalk/io/system/descriptor.hpp"
#include "chromawalk/io/system/optional_library.hpp"

// BAM and CRAM as samtools writes them.
namespace chromawalk::test {
namespace {

using testing::HasSubstr;

class Alignments : public IndexCommandTest {
protected:
    void SetUp() override {
        if (!io::is_built_with(io::Library::htslib)) GTEST_SKIP() << "this build has no htslib";
        if (shell("command -v samtools").status != 0) GTEST_SKIP() << "samtools is not installed";
        dir.write("ref.fa", to_fasta({{"chr1", genome}}));
        std::string sam = fmt::format("@HD\tVN:1.6\n@SQ\tSN:chr1\tLN:{}\n", genome.size());
        for (unsigned pair = 0; pair < 300; ++pair) {
            const std::size_t start = random() % (genome.size() - 300);
            const bool is_first_reverse = pair % 2 == 1;
            for (const unsigned mate : {1U, 2U}) {
                const bool is_reverse = (mate == 1) == is_first_reverse;
                const std::size_t at = start + (is_reverse ? 200 : 0);
                std::string bases = genome.substr(at, 100);
                bases[random() % bases.size()] = "ACGTN"[random() % 5];
                const unsigned flags = 1 + 64 * mate + (is_reverse ? 16 : 32);
                const auto add = [&](unsigned more_flags, const std::string& letters) {
                    sam += fmt::format("p{}\t{}\tchr1\t{}\t60\t100M\t*\t0\t0\t{}\t*\n", pair,
                                       flags + more_flags, at + 1, letters);
                };
                add(0, bases);
                if (pair % 7 == 0) add(mate == 1 ? 256 : 2048, random_bases(random, 100));
                reads.push_back(
                    {fmt::format("p{}/{}", pair, mate), is_reverse ? reverse_complement(bases) : bases});
            }
        }
        dir.write("in.sam", sam);
        prepare(
            "samtools view -b in.sam -o in.bam; samtools sort in.sam -o sorted.bam; samtools view -C -T "
            "ref.fa in.sam -o in.cram");
    }

    std::string prepare(const std::string& text, unsigned ranks = 0) const {
        const Outcome outcome = script("set -e\n" + text, ranks);
        EXPECT_EQ(outcome.status, 0) << text << "\n" << outcome.err;
        return outcome.out;
    }

    /// `build` ends with the input, and is given the other options.
    void expect_the_reads(const std::string& build, unsigned ranks = 0) const {
        prepare(build + " --forward-only --label-by record -o index.h5", ranks);
        EXPECT_EQ(stats(index)["digest"], fmt::format("{:016x}", ReferenceIndex(reads, 31, false).digest()))
            << build;
    }

    /// Also expects no word from htslib.
    void expect_refusal(const std::string& build, const std::string& message) const {
        const Outcome outcome = script(build + " --quiet -o index.h5");
        expect_error(outcome, message);
        EXPECT_EQ(std::ranges::count(outcome.err, '\n'), 1) << outcome.err;
    }

    std::mt19937_64 random{1};
    std::string genome = random_bases(random, 5000);
    Records reads;
};

TEST_F(Alignments, EachFormatGivesTheReadsFromAFileOrAPipe) {
    prepare(
        "samtools fastq in.bam >in.fq; gzip -k in.sam; samtools view -u in.sam -o raw.bam\n"
        "samtools view -O cram,version=3.1 -T ref.fa in.sam -o new.cram; samtools view -O cram,version=2.1 "
        "-T ref.fa in.sam -o old.cram");
    for (const std::string name :
         {"in.fq", "in.sam", "in.sam.gz", "in.bam", "raw.bam", "in.cram", "new.cram", "old.cram"}) {
        expect_the_reads("cw build " + name);
        expect_the_reads("cat " + name + " | cw build -");
    }
    expect_the_reads("samtools view in.bam | cw build -");
    expect_the_reads("cw build in.bam", 3);
    EXPECT_THAT(prepare("cw check index.h5 in.cram", 2), HasSubstr("are those of the inputs"));
}

TEST_F(Alignments, QueriesAnswerAsForTheReads) {
    const Records labels{{"plus", genome}, {"minus", reverse_complement(genome)}};
    output_of(build_by_record(labels) + Arguments{"--forward-only"});
    const ReferenceIndex reference(labels, 31, false);
    for (const std::string name : {"in.sam", "in.bam", "in.cram"}) {
        for (const unsigned ranks : {0U, 2U}) {
            const std::string query = "cw query index.h5 --min-fraction 0.2 --runs " + name;
            EXPECT_EQ(prepare(query, ranks), reference.answer(reads, {.tenths = 2, .runs = true})) << name;
            EXPECT_EQ(prepare(query + " --paired", ranks),
                      reference.answer(reads, {.tenths = 2, .runs = true, .paired = true}))
                << name;
        }
    }
    expect_error(script("cw query index.h5 --paired sorted.bam"), "sorted.bam: record ");
    expect_error(script("cw query index.h5 --paired sorted.bam", 2), "samtools collate");
    const std::string summary = "cw query index.h5 --paired --min-fraction 0.2 --format summary ";
    EXPECT_EQ(prepare("samtools collate -O sorted.bam | " + summary + "-"), prepare(summary + "in.sam"));
}

TEST_F(Alignments, RecordsWithoutASequenceAreCountedOnce) {
    prepare(
        R"(for name in a b c; do (cat in.sam; printf '%s\t4\t*\t0\t0\t*\t*\t0\t0\t*\t*\n' x y) | samtools view -b -o $name.bam; done)");
    for (const unsigned ranks : {0U, 2U}) {
        for (const std::string command : {"build -o index.h5", "check index.h5", "query index.h5"}) {
            const Outcome outcome = script("cw " + command + " --quiet a.bam b.bam c.bam in.bam", ranks);
            EXPECT_EQ(outcome.status, 0) << outcome.err;
            EXPECT_THAT(outcome.err, HasSubstr(".bam and 2 other files: no sequence is stored for 6 reads"))
                << command;
        }
    }
}

TEST_F(Alignments, OverlapsTakeTheirSequencesFromThem) {
    dir.write("graph.gfa", "S\tp0/2\t*\tLN:i:100\n");
    EXPECT_THAT(prepare("cw overlap convert graph.gfa --reads in.cram"),
                HasSubstr("p0/2\t" + reads[1].letters));
}

TEST_F(Alignments, ACutFileIsAnError) {
    // These two lack just the mark of the end.
    expect_refusal("head -c -28 in.bam >cut.bam; cw build cut.bam", "is cut off");
    expect_refusal("head -c -38 in.cram | cw build -", "the CRAM data is cut off");
    expect_refusal("head -c -28 in.bam | cw build -", "is cut off");
    expect_refusal("zcat in.bam | head -c -5 | cw build -", "the BAM data is cut off");

    prepare("samtools view -O cram,no_ref=1,seqs_per_slice=200 in.sam -o small.cram");
    for (const char* name : {"in.bam", "small.cram"}) {
        const std::string whole = read_file(dir.path(name));
        for (std::size_t size = whole.size() - 1; size > 300; size -= size + 80 > whole.size() ? 1 : 211) {
            const auto read_all = [&] {
                for (io::SequenceReader reader(dir.write("cut", whole.substr(0, size)));
                     reader.next_record();)
                    continue;
            };
            EXPECT_THAT(read_all, testing::ThrowsMessage<Error>(HasSubstr("cut off"))) << name << " " << size;
        }
    }
}

TEST_F(Alignments, CramFindsItsReferenceOnThisMachine) {
    prepare(
        "samtools view -O cram,embed_ref=1 -T ref.fa sorted.bam -o embedded.cram; cw build sorted.bam -o "
        "sorted.h5");
    expect_refusal("mv ref.fa.fai away.fai; cw build in.cram", "needs an index from samtools faidx");
    expect_refusal("mv ref.fa away.fa; cw build in.cram", "no readable file " + dir.path("ref.fa"));
    EXPECT_THAT(prepare("cp embedded.cram sorted.cram; cw check sorted.h5 sorted.cram"),
                HasSubstr("those of the inputs"));

    dir.write("letters", genome);
    const std::string md5 = prepare("md5sum letters").substr(0, 32);
    dir.write("store/" + md5, genome);
    expect_the_reads("REF_PATH=/nowhere:store/%s cw build in.cram");
    expect_the_reads("REF_CACHE=$PWD/store/%s cw build in.cram");

    dir.write("ref.fa", to_fasta({{"chr1", reverse_complement(genome)}}));
    expect_refusal("samtools faidx ref.fa; cw build in.cram",
                   "is not the reference that it was written with");
}

TEST_F(Alignments, CramNeverOpensAConnection) {
    const io::Descriptor server(::socket(AF_INET, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0));
    sockaddr_in address{AF_INET, 0, {htonl(INADDR_LOOPBACK)}, {}};
    auto* generic = reinterpret_cast<sockaddr*>(&address);
    socklen_t size = sizeof address;
    ASSERT_TRUE(::bind(server.get(), generic, size) == 0 && ::listen(server.get(), 8) == 0 &&
                ::getsockname(server.get(), generic, &size) == 0);
    const std::string url = fmt::format("http://127.0.0.1:{}", ntohs(address.sin_port));

    prepare(
        fmt::format("samtools view -H in.cram | sed 's|UR:.*|UR:{}/ref.fa|' >header; samtools reheader "
                    "header in.cram >remote.cram",
                    url));
    expect_refusal("no_proxy='*' cw build remote.cram", url + "/ref.fa is not downloaded");
    expect_refusal(fmt::format("no_proxy='*' REF_PATH='{0}/%s:URL={0}/%s:|{0}/%s' cw build remote.cram", url),
                   "local REF_PATH");
    EXPECT_LT(::accept(server.get(), nullptr, nullptr), 0);
}

TEST_F(Alignments, TheReferenceOfACramFileCountsTowardsTheMemory) {
    const auto least_cap = [&](const std::string& command) {
        return cap_named_by(script("cw " + command + " -t 1 --memory 1M"));
    };
    // Three sequences of 100 MiB.
    prepare(R"(for order in unsorted coordinate; do
        (printf '@HD\tVN:1.6\tSO:%s\n' $order; printf '@SQ\tSN:%s\tLN:104857600\n' a b c) | samtools view -O cram,no_ref=1 -o $order.cram
        done; cw build in.bam -o index.h5)");
    for (const std::string command : {"build -o other.h5 ", "check index.h5 ", "query index.h5 "}) {
        EXPECT_EQ(least_cap(command + "unsorted.cram"), least_cap(command + "in.bam") + 300) << command;
        EXPECT_EQ(least_cap(command + "coordinate.cram"), least_cap(command + "in.bam") + 200) << command;
    }
}

}  // namespace
}  // namespace chromawalk::test
