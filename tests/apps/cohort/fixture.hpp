#pragma once

#include <random>
#include <string>

#include "apps/index/fixture.hpp"
#include "support/reference_model.hpp"

namespace chromawalk::test {

/// An index of 150 genomes in 12 lineages.
class CohortCommandTest : public IndexCommandTest {
protected:
    void SetUp() override { output_of(build_by_record(cohort.genomes)); }

    Arguments associate(const Reals& trait) {
        return {"associate", index, "--phenotype", dir.write("trait.tsv", cohort.table(trait))};
    }

    SimulatedCohort cohort{1, 150, 12};
    std::mt19937_64 random{2};
};

}  // namespace chromawalk::test
