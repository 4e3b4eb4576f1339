#pragma once

#include <memory>
#include <optional>
#include <string>

#include "chromawalk/io/index/input.hpp"

namespace chromawalk::io {

/// The prefix of the KMC database that `path` names: by either of its two files, or by that prefix.
[[nodiscard]] std::optional<std::string> kmc_prefix(const std::string& path);

/// Gives each k-mer of a KMC database with its count. Throws if the database does not fit `spec`.
[[nodiscard]] std::unique_ptr<InputReader> open_kmc(const std::string& prefix, kmer::KmerSpec spec,
                                                    std::string label);

}  // namespace chromawalk::io
