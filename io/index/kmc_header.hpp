#pragma once

#include <cstdint>
#include <optional>
#include <string>

namespace chromawalk::io {

/// What the file PREFIX.kmc_pre says of a KMC database.
struct KmcHeader {
    std::uint32_t k = 0;
    std::uint32_t prefix_length = 0;
    std::uint64_t last_prefix_from = 0;  ///< The k-mers from this number on have the prefix TT...T.
};

/// The prefix of the KMC database that `path` names: by either of its two files, or by that prefix.
[[nodiscard]] std::optional<std::string> kmc_prefix(const std::string& path);

/// Throws unless the two files are whole and fit each other. KMC's library trusts them, and would crash.
/// They have no checksum, so a changed k-mer or count goes unnoticed.
[[nodiscard]] KmcHeader check_kmc_files(const std::string& prefix);

}  // namespace chromawalk::io
