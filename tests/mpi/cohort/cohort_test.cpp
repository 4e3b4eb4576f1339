#include <cmath>
#include <functional>
#include <set>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "chromawalk/mpi/index/cohort/associate.hpp"
#include "mpi/index/fixture.hpp"
#include "support/reference_model.hpp"

namespace chromawalk::test {
namespace {

using Labels = std::set<std::size_t>;
using Kmers = std::multiset<std::string>;

/// Adds the k-mers of `sequence`, and returns their labels, which must be the same for all.
Labels add_unit(const ReferenceIndex& reference, const std::string& sequence, Kmers& kmers) {
    const std::vector<std::string> own = reference.kmers_of(sequence);
    for (const std::string& kmer : own)
        EXPECT_EQ(reference.labels_of.at(kmer), reference.labels_of.at(own.at(0)));
    kmers.insert(own.begin(), own.end());
    return reference.labels_of.at(own.at(0));
}

Kmers kmers_where(const ReferenceIndex& reference, const std::function<bool(const Labels&)>& passes) {
    Kmers kmers;
    for (const auto& [kmer, labels] : reference.labels_of) {
        if (passes(labels)) kmers.insert(kmer);
    }
    return kmers;
}

Records records_of_all_labels(std::uint64_t seed, unsigned k, unsigned labels, unsigned count) {
    Records records = tangled_records(seed, k, labels, count);
    for (unsigned label = 0; label < labels; ++label) records[label].name = fmt::format("label{}", label);
    return records;
}

class Cohorts : public IndexTest {
protected:
    using Format = mpi::ExportOptions::Format;

    std::string associate(mpi::AssociateOptions options) {
        options.output = dir.path("associated.tsv");
        world().run([&] {
            mpi::Job own = make_job();
            mpi::associate(own, options);
        });
        return read_file(options.output);
    }
};

TEST_F(Cohorts, PresenceMatricesHaveEachKmerWithinTheBoundsOnce) {
    for (const unsigned k : {5U, 16U, 33U}) {
        const Records records = records_of_all_labels(first_seed() + k, k, 10, 40);
        const ReferenceIndex reference(records, k);
        ASSERT_EQ(reference.names.size(), 10);
        const std::string index = build(options_for(records, k));
        mpi::ExportFilter filter;
        filter.min_frequency = 0.2L;
        filter.max_frequency = 0.7L;
        const auto table = cells_in(export_text({index, {}, Format::rtab, "", filter}));
        const auto lines = cells_in(export_text({index, {}, Format::pyseer, "", filter}, 1), ' ');
        ASSERT_EQ(table.size(), lines.size() + 1);
        EXPECT_EQ(fmt::format("{}", fmt::join(table[0], " ")),
                  fmt::format("sequence {}", fmt::join(reference.names, " ")));

        Kmers found;
        for (std::size_t line = 0; line < lines.size(); ++line) {
            std::vector<std::string> cells(11, "0");
            std::vector<std::string> words{cells[0] = lines[line].at(0), "|"};
            for (const std::size_t label : add_unit(reference, cells[0], found)) {
                cells[label + 1] = "1";
                words.push_back(reference.names[label] + ":1");
            }
            EXPECT_EQ(table[line + 1], cells);
            EXPECT_EQ(lines[line], words);
        }
        EXPECT_EQ(found, kmers_where(reference,
                                     [](const Labels& has) { return has.size() >= 2 && has.size() <= 7; }));
    }
}

TEST_F(Cohorts, GroupsSelectWhatOneHasAndTheOtherLacks) {
    const Records records = records_of_all_labels(first_seed(), 11, 8, 60);
    const ReferenceIndex reference(records, 11);
    const std::string index = build(options_for(records, 11));
    const auto list = [&](const char* name, std::size_t first) {
        return dir.write(name,
                         fmt::format("{}\n", fmt::join(std::span(reference.names).subspan(first, 4), "\n")));
    };
    const mpi::ExportFilter filter{0, 1, list("with.txt", 0), 0.5, list("without.txt", 4), 0.25};
    const Kmers expected = kmers_where(reference, [](const Labels& has) {
        const auto with = std::ranges::count_if(has, [](std::size_t label) { return label < 4; });
        return with >= 2 && std::ssize(has) - with <= 1;
    });
    ASSERT_FALSE(expected.empty());

    Kmers found;
    for (const Record& unit : from_fasta(export_text({index, {}, Format::fasta, "", filter})))
        add_unit(reference, unit.letters, found);
    EXPECT_EQ(found, expected);
    found.clear();
    for (const auto& line : cells_in(export_text({index, {}, Format::gfa, "", filter}))) {
        if (line.at(0) != "S") continue;
        for (const std::string& kmer : reference.kmers_of(line.at(2))) found.insert(kmer);
    }
    EXPECT_EQ(found, expected);
}

// The label lacks one k-mer of a path, and forks right after it.
TEST_F(Cohorts, GfaCutsTheRightOneOfTwoStretchesThatOverlap) {
    constexpr unsigned k = 15;
    std::mt19937_64 random(1);
    for (std::size_t fork = 43; fork < 40 + k - 1; ++fork) {
        const std::string path = random_bases(random, 100);  // some are stored as they are, some reversed
        const std::string branch = path.substr(fork, k - 1) + (path[fork + k - 1] == 'A' ? "C" : "A");
        const Records records{{"whole", path},
                              {"parts", path.substr(0, 40 + k - 1)},
                              {"parts", path.substr(41)},
                              {"parts", branch}};
        const ReferenceIndex reference(records, k);
        Kmers found;
        for (const auto& line :
             cells_in(export_text({build(options_for(records, k)), "parts", Format::gfa, "", {}}))) {
            if (line.at(0) != "S") continue;
            for (const std::string& kmer : reference.kmers_of(line.at(2))) found.insert(kmer);
        }
        EXPECT_EQ(found, kmers_where(reference, [](const Labels& has) { return has.contains(1); })) << fork;
    }
}

TEST_F(Cohorts, AssociationEqualsTheDenseModel) {
    constexpr unsigned size = 30;  // four more have no phenotype
    const SimulatedCohort cohort(first_seed(), size + 4, 5);
    const ReferenceIndex reference(cohort.genomes, 21);
    std::mt19937_64 random(first_seed());
    Reals trait = cohort.trait(random, 1, 1);
    Reals age = cohort.trait(random, 5);
    trait.resize(size);
    age.resize(size);
    const auto pattern_of = [](const Labels& has) {
        Reals pattern(size);
        for (unsigned sample = 0; sample < size; ++sample) pattern[sample] = has.contains(sample) ? 1 : 0;
        return pattern;
    };
    const auto carriers_of = [](const Labels& has) {
        return std::distance(has.begin(), has.lower_bound(size));
    };
    mpi::AssociateOptions options;
    options.index = build(options_for(cohort.genomes, 21));
    Dense patterns;
    Kmers all;
    for (const Record& unit :
         from_fasta(export_text({options.index, {}, Format::fasta, "", mpi::ExportFilter()})))
        patterns.push_back(pattern_of(add_unit(reference, unit.letters, all)));
    const Dense kinship = centred_kinship(patterns);

    options.trait = {dir.write("trait.tsv", cohort.table(trait)), "",
                     dir.write("age.tsv", cohort.table(age))};
    options.min_frequency = 0.1L;
    options.permutations = 99;
    for (const bool is_mixed : {true, false}) {
        options.is_mixed = is_mixed;
        const auto table = cells_in(associate(options));
        EXPECT_THAT(table.at(0),
                    testing::ElementsAre("sequence", "frequency", "beta", "p_value", "adjusted_p_value"));
        Kmers found;
        for (std::size_t line = 1; line < table.size(); ++line) {
            const auto number = [&](std::size_t row, std::size_t column) {
                return std::stod(table[row].at(column));
            };
            const Labels has = add_unit(reference, table[line][0], found);
            EXPECT_NEAR(number(line, 1) * size, static_cast<double>(carriers_of(has)), 1e-6);
            EXPECT_THAT(number(line, 4),
                        testing::AllOf(testing::Ge(std::max(0.01, number(line, 3))), testing::Le(1)));
            if (line == 1) continue;
            EXPECT_GE(number(line, 3), number(line - 1, 3));
            EXPECT_GE(number(line, 4), number(line - 1, 4));
            if (line % 32 != 2) continue;
            const Dense columns{Reals(size, 1), age, pattern_of(has)};
            const DenseFit expected(trait, columns, kinship,
                                    is_mixed ? best_ratio(trait, columns, kinship) : 0);
            EXPECT_NEAR(number(line, 2), expected.beta, 2e-3);
            EXPECT_NEAR(number(line, 3) / student_p_value(expected.f, size - 3), 1, 1e-2);
        }
        EXPECT_EQ(found, kmers_where(reference, [&](const Labels& has) {
                      return carriers_of(has) >= 3 && carriers_of(has) < size;
                  }));
    }
}

}  // namespace
}  // namespace chromawalk::test
