#pragma once

#include <cstdint>
#include <string>

struct sam_hdr_t;

// CRAM stores most reads as differences from a reference. htslib looks for that by its checksum in REF_CACHE
// and REF_PATH, and then where the header's UR says. Both may be URLs, and without REF_PATH it asks a public
// server. All that is here keeps it to local files.
namespace chromawalk::io {

/// Silences htslib, and gives it a REF_PATH without URLs. Only the first call counts. It changes the
/// environment, so a program makes that call before it starts threads.
void prepare_htslib();

/// Removes each UR from `header` that is not an indexed file on this machine. Returns the cause and the
/// remedy to give if records cannot be decoded; nothing if the header names no reference.
[[nodiscard]] std::string keep_to_local_references(sam_hdr_t& header);

/// The most memory that htslib takes for the reference of `path`. 0 unless that is a regular CRAM file.
[[nodiscard]] std::uint64_t cram_reference_bytes(const std::string& path);

}  // namespace chromawalk::io
