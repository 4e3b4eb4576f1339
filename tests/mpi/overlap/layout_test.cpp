#include <algorithm>
#include <random>

#include <gmock/gmock.h>

#include "chromawalk/core/overlap/cleaning.hpp"
#include "chromawalk/io/overlap/unitig_file.hpp"
#include "chromawalk/mpi/overlap/load.hpp"
#include "mpi/world.hpp"
#include "support/temp_dir.hpp"

namespace chromawalk::test {
namespace {

using testing::HasSubstr;

std::string reverse_complement(std::string bases) {
    std::ranges::reverse(bases);
    for (char& base : bases) base = "TGCA"[std::string_view("ACGT").find(base)];
    return bases;
}

/// Reads from both strands of a circular genome, each with ends that align nowhere, and their true overlaps.
struct Simulation {
    struct Read {
        int start, length, junk;
        bool reversed;
    };

    static constexpr int size = 100'000;
    std::string genome, fasta, paf;

    explicit Simulation(unsigned seed) {
        std::mt19937 random(seed);
        const auto below = [&](int limit) { return static_cast<int>(random() % limit); };
        while (genome.size() < size) genome += "ACGT"[below(4)];
        std::vector<Read> reads;
        for (int start = 0; start < size; start += 1 + below(800))
            reads.push_back({start, 5000 + below(5000), below(1500), below(2) == 0});
        std::ranges::shuffle(reads, random);
        for (std::size_t i = 0; i < reads.size(); ++i) {
            const std::string bases = (genome + genome).substr(reads[i].start, reads[i].length);
            fasta += fmt::format(">r{0}\n{1}{2}{1}\n", i, std::string(reads[i].junk, 'N'),
                                 reads[i].reversed ? reverse_complement(bases) : bases);
            for (std::size_t j = 0; j < i; ++j) {
                for (const int turn : {-size, 0, size}) {
                    Read other = reads[j];
                    other.start += turn;
                    align(i, reads[i], j, other);
                }
            }
        }
    }

    void align(std::size_t i, Read a, std::size_t j, Read b) {
        const int begin = std::max(a.start, b.start);
        const int span = std::min(a.start + a.length, b.start + b.length) - begin;
        if (span < 500) return;
        const auto side = [&](std::size_t number, Read read) {
            const int first =
                read.junk + (read.reversed ? read.start + read.length - begin - span : begin - read.start);
            return fmt::format("r{}\t{}\t{}\t{}", number, read.length + 2 * read.junk, first, first + span);
        };
        paf += fmt::format("{0}\t{1}\t{2}\t{3}\t{3}\t0\n", side(i, a), a.reversed == b.reversed ? '+' : '-',
                           side(j, b), span);
    }
};

/// Collective. Empty except on the root.
std::string layout_of(const mpi::OverlapSource& source, const std::string& reads, unsigned threads) {
    mpi::Job job = make_job(threads);
    io::OverlapFile file = mpi::load_for_layout(job, source, 3);
    if (!world().is_root()) return "";
    overlap::clean(file.graph, {});
    const overlap::UnitigGraph layout = overlap::find_unitigs(file.graph);
    io::TextOutput output(source.path + ".gfa");
    io::Log log(io::Log::Level::silent);
    io::write_unitigs(layout, io::spell_unitigs(file, layout, reads, log), output);
    output.commit();
    return read_file(source.path + ".gfa");
}

TEST(OverlapLayout, SpellsTheGenomeHoweverTheWorkIsShared) {
    for (const unsigned seed : {1U, 2U}) {
        const Simulation simulation(seed);
        const SharedDir folder;
        const std::string reads = folder.write("reads.fa", simulation.fasta);
        // In one block, all ranks but the root have no work.
        mpi::OverlapSource source{.path = folder.write("all.paf", simulation.paf),
                                  .rules = mpi::layout_rules,
                                  .block_bytes = simulation.paf.size()};
        const std::string gfa = layout_of(source, reads, 1);
        unsigned threads = 0;
        for (const std::string_view name : overlap::representation_names) {
            source.representation = overlap::representation_named(name);
            source.block_bytes = 3000 * ++threads;
            EXPECT_TRUE(layout_of(source, reads, threads) == gfa) << name;
        }
        if (!world().is_root()) continue;

        const std::string start = "H\tVN:Z:1.0\nS\tutg000001c\t";
        const std::string bases = gfa.substr(std::min(start.size(), gfa.size()), Simulation::size);
        const std::string twice = simulation.genome + simulation.genome;
        EXPECT_TRUE(gfa.starts_with(start + bases + "\tLN:i:100000\t"));
        EXPECT_TRUE(gfa.ends_with("\nL\tutg000001c\t+\tutg000001c\t+\t0M\n"));
        EXPECT_EQ(std::ranges::count(gfa, '\n'), 3);
        EXPECT_TRUE(twice.find(bases) != std::string::npos ||
                    twice.find(reverse_complement(bases)) != std::string::npos);
    }
}

TEST(OverlapLoad, ReportsTheFirstBadLineWhoeverParsesIt) {
    const SharedDir folder;
    const auto line = [](int query, int length) {
        return fmt::format("q{}\t{}\t0\t50\t+\tt\t90\t40\t90\t50\t50\t0\n", query, length);
    };
    for (int bad = 1; bad < 12; ++bad) {
        std::string paf = "# comment\n";
        for (int i = 0; i < bad; ++i) paf += line(i, 100);
        const std::string path =
            folder.write(fmt::format("{}.paf", bad), paf + line(bad / 2, 101) + "cut\toff\n");
        std::string message;
        try {
            mpi::Job job = make_job();
            static_cast<void>(mpi::load_overlaps(job, {.path = path, .rules = {}, .block_bytes = 50}));
        } catch (const Error& error) {
            message = error.what();
        }
        EXPECT_THAT(message,
                    HasSubstr(fmt::format(".paf:{}: 'q{}' has two lengths, 100 and 101", bad + 2, bad / 2)));
    }
}

}  // namespace
}  // namespace chromawalk::test
