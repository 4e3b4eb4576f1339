#pragma once

#include <string>

#include "chromawalk/core/cohort/trait.hpp"
#include "chromawalk/io/index/label_names.hpp"
#include "chromawalk/io/system/log.hpp"

namespace chromawalk::io {

struct TraitFiles {
    std::string phenotype;
    std::string column;      ///< A name, or a number from 1; "" if the file has one phenotype.
    std::string covariates;  ///< Or "".
};

/// Of the labels that have the phenotype and all covariates, ascending. Warns of how many others there are.
/// Throws if that leaves nothing to test.
[[nodiscard]] cohort::Trait read_trait(const TraitFiles& files, const LabelNames& names, Log& log);

}  // namespace chromawalk::io
