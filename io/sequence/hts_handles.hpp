#pragma once

#include <memory>
#include <new>
#include <string>

#include <htslib/hfile.h>
#include <htslib/sam.h>

#include "chromawalk/io/system/descriptor.hpp"

// Owners of htslib's objects, for the files that are compiled with htslib only.
namespace chromawalk::io::hts {

struct Free {
    void operator()(htsFile* file) const { hts_close(file); }
    void operator()(sam_hdr_t* header) const { sam_hdr_destroy(header); }
    void operator()(bam1_t* record) const { bam_destroy1(record); }
};

using File = std::unique_ptr<htsFile, Free>;
using Header = std::unique_ptr<sam_hdr_t, Free>;
using Record = std::unique_ptr<bam1_t, Free>;

template <class Owner>
[[nodiscard]] Owner checked(typename Owner::pointer allocated) {
    if (allocated == nullptr) throw std::bad_alloc();
    return Owner(allocated);
}

/// An open BAM or CRAM file. htslib is given a descriptor and never a path, which it might take for a URL.
struct BinaryFile {
    BinaryFile(Descriptor descriptor, const std::string& name) : stream(hdopen(descriptor.get(), "r")) {
        constexpr int buffer_bytes = 1 << 16;
        if (stream == nullptr) throw std::bad_alloc();
        static_cast<void>(descriptor.release());
        file.reset(hts_hopen(stream, name.c_str(), "r"));
        if (!file) {
            hclose_abruptly(stream);
            return;
        }
        hts_set_opt(file.get(), HTS_OPT_BLOCK_SIZE, buffer_bytes);
        header.reset(sam_hdr_read(file.get()));
    }

    /// Whether htslib has taken all bytes.
    [[nodiscard]] bool is_at_end() const {
        char next = 0;
        return hpeek(stream, &next, 1) == 0;
    }

    hFILE* stream;  // owned by `file`
    File file;
    Header header;  // null if the file's start cannot be read
};

}  // namespace chromawalk::io::hts
