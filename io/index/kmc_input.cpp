#include "chromawalk/io/index/kmc_input.hpp"

#include "chromawalk/io/system/optional_library.hpp"

#ifdef CHROMAWALK_WITHOUT_KMC

namespace chromawalk::io {

// NOLINTNEXTLINE(performance-unnecessary-value-param)
std::unique_ptr<InputReader> open_kmc(const std::string& prefix, kmer::KmerSpec /*spec*/,
                                      std::string /*label*/) {
    throw missing_library(Library::kmc, prefix);
}

}  // namespace chromawalk::io

#else

#include <algorithm>
#include <limits>
#include <stdexcept>
#include <utility>

#include <kmc/kmc_file.h>
#include <kmc/mmer.h>

#include "chromawalk/core/error.hpp"
#include "chromawalk/io/index/kmc_header.hpp"

// KMC needs this class for random access only. Defining its constructor keeps the linker from taking KMC's
// own, and with that 22 MB of tables that would be filled at every start of the program.
CMmer::CMmer(uint32 /*length*/) {  // NOLINT(readability-inconsistent-declaration-parameter-name)
    throw std::logic_error("KMC databases can only be listed");
}

namespace chromawalk::io {
namespace {

class KmcInput final : public InputReader {
public:
    KmcInput(const std::string& prefix, kmer::KmerSpec spec, std::string label)
        : header_(check_kmc_files(prefix)), label_(std::move(label)), kmer_(spec.k) {
        CKMCFileInfo info{};
        if (!file_.OpenForListing(prefix) || !file_.Info(info)) throw Error("{}: KMC cannot open it", prefix);
        if (info.kmer_length != spec.k) {
            throw Error("{}: KMC counted {}-mers, but k is {} (use -k {}, or count again)", prefix,
                        info.kmer_length, spec.k, info.kmer_length);
        }
        if (info.both_strands && !spec.canonical) {
            throw Error(
                "{}: KMC counted both strands as one, which --forward-only does not (count with kmc -b)",
                prefix);
        }
    }

    bool read(SequenceBatch& batch, std::size_t bytes) override {
        batch.labels.push_back({label_, 0});
        for (uint64 count = 1; batch.bytes() < bytes;) {
            if (!file_.ReadNextKmer(kmer_, count)) return false;
            batch.letters.resize(batch.letters.size() + header_.k);
            char* const letters = &batch.letters[batch.letters.size() - header_.k];
            kmer_.to_string(letters);  // and the string's own final zero
            // KMC 3.2.1 reads past a database's only table, and then may give AA...A for the last prefix.
            if (listed_++ >= header_.last_prefix_from) std::fill_n(letters, header_.prefix_length, 'T');
            const auto copies = std::min<std::uint64_t>(count, std::numeric_limits<std::uint32_t>::max());
            batch.end_piece(0, static_cast<std::uint32_t>(copies));
        }
        return true;
    }

private:
    KmcHeader header_;
    std::uint64_t listed_ = 0;
    std::string label_;
    CKMCFile file_;
    CKmerAPI kmer_;
};

}  // namespace

std::unique_ptr<InputReader> open_kmc(const std::string& prefix, kmer::KmerSpec spec, std::string label) {
    return std::make_unique<KmcInput>(prefix, spec, std::move(label));
}

}  // namespace chromawalk::io

#endif
