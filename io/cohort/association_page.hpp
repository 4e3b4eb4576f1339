#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "chromawalk/core/cohort/significance.hpp"
#include "chromawalk/io/cohort/association_text.hpp"

namespace chromawalk::io {

/// The sequences of one pattern.
struct Hit {
    Association association;
    std::uint64_t sequences = 0;
    std::uint64_t kmers = 0;
    std::string longest;  ///< The first by the alphabet, if several are.
};

struct AssociationSummary {
    std::string phenotype;  ///< Its file.
    std::size_t samples = 0;
    std::optional<double> heritability;  ///< For the mixed model.
    std::uint64_t patterns = 0;
    double inflation = 1;
    std::uint64_t permutations = 0;
    std::optional<double> threshold{};
    std::vector<cohort::StatisticHistogram::Quantile> quantiles{};
    std::vector<Hit> hits{};  ///< The best first.
    std::vector<std::string> warnings{};
};

[[nodiscard]] std::string association_as_html(const AssociationSummary& summary);

}  // namespace chromawalk::io
