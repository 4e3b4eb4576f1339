#pragma once

#include <memory>
#include <string>

#include "chromawalk/io/index/input.hpp"

namespace chromawalk::io {

/// Gives each k-mer of a KMC database with its count. Throws if the database does not fit `spec`.
[[nodiscard]] std::unique_ptr<InputReader> open_kmc(const std::string& prefix, kmer::KmerSpec spec,
                                                    std::string label);

}  // namespace chromawalk::io
