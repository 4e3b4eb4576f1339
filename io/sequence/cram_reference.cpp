#include "chromawalk/io/sequence/cram_reference.hpp"

#ifdef CHROMAWALK_WITHOUT_HTSLIB

namespace chromawalk::io {

void prepare_htslib() {}

std::uint64_t cram_reference_bytes(const std::string& /*path*/) {
    return 0;
}

}  // namespace chromawalk::io

#else

#include <algorithm>
#include <array>
#include <cstdlib>
#include <filesystem>
#include <functional>
#include <mutex>
#include <numeric>
#include <sstream>
#include <vector>

#include <fcntl.h>

#include "chromawalk/core/error.hpp"
#include "chromawalk/io/sequence/alignment_format.hpp"
#include "chromawalk/io/sequence/hts_handles.hpp"
#include "chromawalk/io/system/machine.hpp"
#include "chromawalk/io/text/encoding.hpp"

namespace chromawalk::io {
namespace {

/// Without a REF_PATH, it is the cache into which samtools downloads references.
std::string local_search_path() {
    std::string given = environment_text("REF_PATH");
    if (given.empty()) {
        const std::string cache = environment_text("XDG_CACHE_HOME");
        given = (cache.empty() ? environment_text("HOME") + "/.cache" : cache) + "/hts-ref/%2s/%2s/%s";
    }
    // A URL falls apart at its colons. Since each entry then starts with a dot or a slash, none is a URL.
    std::string local = ".";
    std::istringstream entries(given);
    for (std::string entry; std::getline(entries, entry, ':');) {
        if (entry.starts_with('|')) entry.erase(0, 1);
        if (!entry.empty()) local += (entry.starts_with('/') ? ":" : ":./") + entry;
    }
    return local;
}

/// Of the first line of that `type`, or else of the line of the reference `name`.
std::string header_tag(sam_hdr_t& header, const char* type, const char* name, const char* key) {
    kstring_t value = KS_INITIALIZE;
    const bool has_tag =
        sam_hdr_find_tag_id(&header, type, name != nullptr ? "SN" : nullptr, name, key, &value) == 0;
    std::string text = has_tag ? ks_c_str(&value) : "";
    ks_free(&value);
    return text;
}

bool is_readable_file(const std::string& path) {
    std::error_code ignored;
    return std::filesystem::is_regular_file(path, ignored) && ::access(path.c_str(), R_OK) == 0;
}

/// Why htslib is not to use the UR `location`; empty if it may.
std::string obstacle_at(std::string location) {
    if (location.empty()) return "the header gives no path";
    if (location.starts_with("file:")) location.erase(0, 5);
    const bool is_path = (location.starts_with('/') || location.find(':') == std::string::npos) &&
                         location.find(HTS_IDX_DELIM) == std::string::npos;
    if (!is_path) return fmt::format("{} is not downloaded", location);
    if (!is_readable_file(location)) return fmt::format("there is no readable file {}", location);
    // htslib would write one there, which several ranks must not do at once.
    if (!is_readable_file(location + ".fai"))
        return fmt::format("{} needs an index from samtools faidx", location);
    return "";
}

}  // namespace

void prepare_htslib() {
    static std::once_flag once;
    std::call_once(once, [] {
        hts_set_log_level(HTS_LOG_OFF);
        if (::setenv("REF_PATH", local_search_path().c_str(), 1) != 0) throw std::bad_alloc();
    });
}

std::string keep_to_local_references(sam_hdr_t& header) {
    const int references = sam_hdr_nref(&header);
    std::string last_location;
    std::string obstacle = obstacle_at(last_location);
    std::string cause;
    for (int reference = 0; reference < references; ++reference) {
        const std::string name = sam_hdr_tid2name(&header, reference);
        // A line may have the tag twice.
        for (bool is_done = false; !is_done;) {
            const std::string location = header_tag(header, "SQ", name.c_str(), "UR");
            if (location != last_location) obstacle = obstacle_at(last_location = location);
            if (cause.empty() && !obstacle.empty())
                cause = fmt::format("the reference '{}' is not at hand: {}", name, obstacle);
            const int removed =
                obstacle.empty() ? 0 : sam_hdr_remove_tag_id(&header, "SQ", "SN", name.c_str(), "UR");
            if (removed < 0)
                throw Error("the CRAM header's line for '{}' cannot be read (is the file corrupt?)", name);
            is_done = removed == 0;
        }
    }
    if (references <= 0) return "";
    if (cause.empty()) cause = fmt::format("{} is not the reference that it was written with", last_location);
    ensure_utf8(cause);
    return fmt::format(
        "the CRAM data cannot be decoded; unless the file is corrupt, {} (put the reference where the "
        "header says or into a local REF_PATH or REF_CACHE, or pipe the file through samtools view -u -T "
        "REFERENCE.fa)",
        cause);
}

std::uint64_t cram_reference_bytes(const std::string& path) {
    if (path == "-" || !is_readable_file(path)) return 0;
    Descriptor descriptor(::open(path.c_str(), O_RDONLY | O_CLOEXEC));
    std::array<char, alignment_magic_bytes> head{};
    if (::pread(descriptor.get(), head.data(), head.size(), 0) <= 0 || !is_cram({head.data(), head.size()}))
        return 0;
    prepare_htslib();
    const hts::BinaryFile input(std::move(descriptor), "cram");
    if (!input.header) return 0;  // its reader will say why

    std::vector<std::uint64_t> lengths(std::max(sam_hdr_nref(input.header.get()), 0));
    for (std::size_t i = 0; i < lengths.size(); ++i)
        lengths[i] = sam_hdr_tid2len(input.header.get(), static_cast<int>(i));
    // htslib loads whole sequences. In a sorted file it frees each once the next is loaded.
    if (header_tag(*input.header, "HD", nullptr, "SO") == "coordinate") {
        std::ranges::sort(lengths, std::greater{});
        lengths.resize(2);
    }
    return std::accumulate(lengths.begin(), lengths.end(), std::uint64_t{0});
}

}  // namespace chromawalk::io

#endif
