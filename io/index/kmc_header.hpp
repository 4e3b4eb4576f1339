#pragma once

#include <cstdint>
#include <string>

namespace chromawalk::io {

/// What the file PREFIX.kmc_pre says of a KMC database.
struct KmcHeader {
    std::uint32_t k = 0;
    std::uint32_t prefix_length = 0;
    std::uint64_t last_prefix_from = 0;  ///< The k-mers from this number on have the prefix TT...T.
};

/// Throws unless the two files are whole and fit each other. KMC's library trusts them, and would crash.
/// They have no checksum, so a changed k-mer or count goes unnoticed.
[[nodiscard]] KmcHeader check_kmc_files(const std::string& prefix);

}  // namespace chromawalk::io
