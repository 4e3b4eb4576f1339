#include <algorithm>
#include <cmath>
#include <map>
#include <span>

#include "apps/cohort/fixture.hpp"

namespace chromawalk::test {
namespace {

using testing::HasSubstr;
using Associate = CohortCommandTest;

Reals above_median(Reals values) {
    Reals sorted = values;
    std::ranges::sort(sorted);
    for (double& value : values) value = value >= sorted[sorted.size() / 2] && value > sorted[0] ? 1 : 0;
    return values;
}

TEST_F(Associate, TraitsThatOnlyFollowTheLineagesGiveFewHitsWherePlainGivesMany) {
    std::map<std::string, int> traits_with_hits;
    for (int number = 0; number < 100; ++number) {
        const Reals values = cohort.trait(random, number % 3 * 0.5);
        const Arguments command = associate(number % 2 == 0 ? values : above_median(values));
        for (const char* model : {"lmm", "plain"}) {
            const auto table =
                cells_in(output_of(command + Arguments{"--model", model, "--permutations", "199"}));
            traits_with_hits[model] += std::stod(table.at(1).at(4)) <= 0.05 ? 1 : 0;
        }
    }
    EXPECT_LE(traits_with_hits["lmm"], 10);
    EXPECT_GE(traits_with_hits["plain"], 80);
}

TEST_F(Associate, NeitherClonesNorATraitThatChangesOnAFewBranchesGiveHits) {
    const auto count_hits = [&](const auto& draw_trait) {
        output_of(build_by_record(cohort.genomes));
        int hits = 0;
        for (int number = 0; number < 50; ++number) {
            const auto table =
                cells_in(output_of(associate(draw_trait()) + Arguments{"--permutations", "99"}));
            hits += std::stod(table.at(1).at(4)) <= 0.05 ? 1 : 0;
        }
        return hits;
    };
    cohort = SimulatedCohort(1, 48, 6);
    for (unsigned sample = 0; sample < 48; ++sample)
        cohort.genomes[sample].letters = cohort.genomes[cohort.lineage_of[sample] = sample % 6].letters;
    EXPECT_LE(count_hits([&] { return cohort.trait(random, 0.3); }), 5);

    // Each genome descends from the one at half its number, and the trait drifts along the same branches.
    cohort = SimulatedCohort(1, 100, 1);
    std::vector<unsigned> lengths(100);
    for (unsigned sample = 1; sample < 100; ++sample) {
        std::string& letters = cohort.genomes[sample].letters = cohort.genomes[sample / 2].letters;
        lengths[sample] = 1 + 60 / sample;
        for (unsigned change = 0; change < lengths[sample]; ++change)
            letters[random() % 4000] = "ACGT"[random() % 4];
    }
    const auto drifted = [&] {
        std::normal_distribution<double> normal;
        Reals values(100);
        for (unsigned sample = 1; sample < 100; ++sample)
            values[sample] = values[sample / 2] + std::sqrt(lengths[sample]) * normal(random);
        return above_median(values);
    };
    EXPECT_LE(count_hits(drifted), 5);
}

TEST_F(Associate, WarnsOfASkewedTraitButNotOfARareOne) {
    Reals trait = cohort.trait(random, 1);
    for (double& value : trait) value = std::exp(3 * value);
    EXPECT_THAT(run(associate(trait)).err, HasSubstr("the phenotype has a skewness of"));
    for (std::size_t sample = 0; sample < trait.size(); ++sample) trait[sample] = sample % 30 == 0 ? 1 : 0;
    EXPECT_THAT(run(associate(trait)).err, testing::Not(HasSubstr("warning")));
}

TEST_F(Associate, APlantedGeneIsAmongTheFirstAndMostlySignificant) {
    int significant = 0;
    for (int number = 0; number < 16; ++number) {
        const Reals values = cohort.trait(random, 0.5, 2);
        const auto table = cells_in(output_of(associate(number % 2 == 0 ? values : above_median(values))));
        const auto is_gene = [&](const auto& line) {
            return line.at(0) == cohort.gene || line[0] == reverse_complement(cohort.gene);
        };
        const auto gene = std::ranges::find_if(table, is_gene);
        ASSERT_LE(gene - table.begin(), 10);
        EXPECT_GT(std::stod(gene->at(2)), 0);
        significant += std::stod(gene->at(4)) <= 0.05 ? 1 : 0;
    }
    EXPECT_GE(significant, 10);
}

TEST_F(Associate, ALongGeneThatJumpsWithinFewLineagesIsSignificant) {
    for (const unsigned lineages : {1, 2, 3}) {
        cohort = SimulatedCohort(lineages, 90, lineages);
        std::string plasmid(3000, 'A');
        for (char& base : plasmid) base = "ACGT"[random() % 4];
        Reals trait(90);
        for (unsigned sample = 0; sample < 90; ++sample) {
            const bool has_it = random() % 2 == 0;
            if (has_it) cohort.genomes[sample].letters += "N" + plasmid;
            trait[sample] = has_it != (sample % 20 == 0) ? 1 : 0;
        }
        output_of(build_by_record(cohort.genomes));
        const auto best = cells_in(output_of(associate(trait))).at(1);
        EXPECT_THAT(plasmid + "N" + reverse_complement(plasmid), HasSubstr(best.at(0)));
        EXPECT_LE(std::stod(best.at(4)), 0.05) << lineages;
    }
}

TEST_F(Associate, PlainWarnsOfATraitThatFollowsTheLineages) {
    const Arguments plain{"--model", "plain", "--permutations", "0"};
    const Outcome inflated = run(associate(cohort.trait(random, 0.1)) + plain);
    EXPECT_THAT(inflated.err, HasSubstr("warning: the inflation factor is"));
    EXPECT_EQ(cells_in(inflated.out).at(1).at(4), "NA");
    Reals noise = cohort.trait(random, 1);
    int warnings = 0;
    for (int number = 0; number < 20; ++number) {
        std::ranges::shuffle(noise, random);
        warnings += run(associate(noise) + plain).err.find("warning") != std::string::npos ? 1 : 0;
    }
    EXPECT_LE(warnings, 6);
}

TEST_F(Associate, AgreesWithGemmaOnTheSameKinship) {
    if (shell("command -v gemma").status != 0) GTEST_SKIP() << "gemma is not installed";
    const Reals age = cohort.trait(random, 3);
    const Arguments more{"--covariates", dir.write("age.tsv", cohort.table(age)), "--write-kinship",
                         dir.path("kinship.tsv")};
    const auto ours = cells_in(output_of(associate(cohort.trait(random, 1, 1)) + more));
    const Outcome gemma = script(R"(set -e
        cw export index.h5 --format rtab | awk -v OFS=, 'NR > 1 { $1 = $1 ",A,T"; print }' >patterns.csv
        tail -n +2 kinship.tsv | cut -f 2- >kinship.txt
        cut -f 2 trait.tsv >trait.txt
        awk '{ print 1, $2 }' age.tsv >age.txt
        gemma -g patterns.csv -p trait.txt -c age.txt -k kinship.txt -lmm 1 -notsnp -o peer >&2
        cat output/peer.assoc.txt)");
    ASSERT_EQ(gemma.status, 0) << gemma.err;
    std::map<std::string, std::string> p_values;
    for (const auto& line : cells_in(gemma.out)) p_values[line.at(1)] = line.back();
    Reals first;
    Reals second;
    for (const auto& line : std::span(ours).subspan(1)) {
        first.push_back(std::log10(std::stod(line.at(3))));
        second.push_back(std::log10(std::stod(p_values.at(line.at(0)))));
    }
    EXPECT_GT(first.size(), 500);
    EXPECT_GT(correlation(first, second), 0.99);
}

TEST_F(Associate, IsTheSameOnAnyLayoutButNotWithAnotherSeed) {
    const Arguments command =
        associate(cohort.trait(random, 1, 1)) +
        Arguments{"--html", dir.path("page.html"), "--write-kinship", dir.path("kinship.tsv")};
    const auto results = [&](const Arguments& more, unsigned ranks) {
        const std::string table = output_of(command + more, ranks);
        return table + read_file(dir.path("page.html")) + read_file(dir.path("kinship.tsv"));
    };
    const std::string expected = results({"-t", "1"}, 0);
    EXPECT_TRUE(results({"-t", "3"}, 0) == expected);
    for (const unsigned ranks : {2U, 3U, 5U}) EXPECT_TRUE(results({"-t", "2"}, ranks) == expected) << ranks;
    EXPECT_FALSE(results({"--seed", "2"}, 0) == expected);
}

TEST_F(Associate, ResumesItsPermutationsOnOtherRanks) {
    const Arguments command =
        associate(cohort.trait(random, 1, 1)) + Arguments{"--permutations", "10000", "-t", "1"};
    const Arguments resumable =
        command + Arguments{"--work-dir", dir.path("work"), "-o", dir.path("hits.tsv")};
    const Outcome killed = script(command_for(resumable) + R"( &
        until [[ -e work/permutations-0.h5 ]]; do sleep 0.01; done
        pkill -KILL -f -- "--work-dir $PWD/wor[k] -o"; wait)");
    ASSERT_FALSE(std::filesystem::exists(dir.path("hits.tsv"))) << killed.err;
    const Outcome resumed = run(resumable, 2);
    EXPECT_THAT(resumed.err, HasSubstr("permutations: going on after"));
    EXPECT_TRUE(read_file(dir.path("hits.tsv")) == output_of(command));
    EXPECT_FALSE(std::filesystem::exists(dir.path("work")));
}

TEST_F(Associate, DoesNotResumeFromAnotherTrait) {
    const Arguments work{"--work-dir", dir.path("work"), "--keep-work"};
    output_of(associate(cohort.trait(random, 1)) + work);
    const Arguments other = associate(cohort.trait(random, 1, 1));
    EXPECT_TRUE(output_of(other + work) == output_of(other));
}

TEST_F(Associate, CountsWhatItLeavesOut) {
    Reals trait = cohort.trait(random, 1, 1);
    trait.resize(140);
    Reals gene = cohort.has_gene;
    gene.resize(137);
    const Outcome outcome =
        run(associate(trait) + Arguments{"--covariates", dir.write("gene.tsv", cohort.table(gene))});
    EXPECT_THAT(outcome.err, testing::AllOf(HasSubstr("10 labels without a phenotype"),
                                            HasSubstr("3 labels without all covariates"),
                                            HasSubstr("1 sequence whose presence the covariates determine")));
    const Outcome none =
        run(associate(trait) + Arguments{"--min-frequency", "1", "--html", dir.path("page.html")}, 2);
    EXPECT_EQ(none.out, "sequence\tfrequency\tbeta\tp_value\tadjusted_p_value\n");
    EXPECT_THAT(read_file(dir.path("page.html")), HasSubstr("no sequence varies"));
}

TEST_F(Associate, RefusesMoreSamplesThanTheMixedModelTakes) {
    Records records;
    std::string table;
    while (records.size() <= 10'000) {
        records.push_back({fmt::format("s{}", records.size()), cohort.gene.substr(records.size() % 7, 40)});
        table += fmt::format("{}\t{}\n", records.back().name, records.size() % 3);
    }
    output_of(build_by_record(records));
    const Arguments command{"associate",      index, "--phenotype", dir.write("many.tsv", table),
                            "--permutations", "10"};
    expect_error(run(command, 2), "10,001 labels have a phenotype, and the mixed model takes at most 10,000");
    EXPECT_GT(cells_in(output_of(command + Arguments{"--model", "plain"})).size(), 5);
}

}  // namespace
}  // namespace chromawalk::test
