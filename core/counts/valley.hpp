#pragma once

#include <cstdint>
#include <optional>
#include <span>

#include "chromawalk/core/counts/histogram.hpp"

namespace chromawalk::counts {

/// In a k-mer spectrum, the count at which that of the sequencing errors has fallen and that of the genome
/// has yet to rise. Assemblies, error-free reads and most metagenomes have none. The bins must ascend.
[[nodiscard]] std::optional<std::uint64_t> find_valley(std::span<const Histogram::Bin> spectrum);

}  // namespace chromawalk::counts
