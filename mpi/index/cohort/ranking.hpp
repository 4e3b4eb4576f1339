#pragma once

#include <vector>

#include "chromawalk/io/cohort/association_page.hpp"
#include "chromawalk/mpi/index/cohort/scan.hpp"
#include "chromawalk/mpi/store/ordered_text.hpp"

namespace chromawalk::mpi {

/// Collective. A last sweep gives each tested row its line; these are sorted over the ranks, by statistic and
/// then by row, and written. Returns the best hits to the root.
std::vector<io::Hit> write_ranking(Job& job, const Study& study, Scan& scan,
                                   const cohort::FamilyWise& family_wise, OrderedText& output);

}  // namespace chromawalk::mpi
