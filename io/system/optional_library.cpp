#include "chromawalk/io/system/optional_library.hpp"

#include <array>

namespace chromawalk::io {

bool is_built_with([[maybe_unused]] Library library) {
#ifdef CHROMAWALK_WITHOUT_CURL
    if (library == Library::curl) return false;
#endif
#ifdef CHROMAWALK_WITHOUT_LIBARCHIVE
    if (library == Library::libarchive) return false;
#endif
#ifdef CHROMAWALK_WITHOUT_HTSLIB
    if (library == Library::htslib) return false;
#endif
#ifdef CHROMAWALK_WITHOUT_KMC
    if (library == Library::kmc) return false;
#endif
    return true;
}

Error missing_library(Library library, std::string_view name) {
    struct Words {
        std::string_view feature, library, package, other_way;
    };
    static constexpr std::array all{
        Words{"downloads", "libcurl", "libcurl4-gnutls-dev", "download the file with another program"},
        Words{"archives", "libarchive", "libarchive-dev", "download and unpack it with other programs"},
        Words{"SAM, BAM and CRAM", "htslib", "libhts-dev", "convert the file with samtools fastq"},
        Words{"KMC databases", "KMC's API", "libkmc-dev", "give the sequences instead"},
    };
    const Words& words = all.at(static_cast<std::size_t>(library));
    return Error(
        "{}: {} need {}, which this chromawalk was built without (install it, on Debian as {}, and "
        "build again; or {})",
        name, words.feature, words.library, words.package, words.other_way);
}

}  // namespace chromawalk::io
