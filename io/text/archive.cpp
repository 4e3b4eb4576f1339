#include "chromawalk/io/text/archive.hpp"

#include "chromawalk/io/system/optional_library.hpp"

#ifdef CHROMAWALK_WITHOUT_LIBARCHIVE

std::optional<std::string> chromawalk::io::read_archive_member(const std::string& /*path*/,
                                                               std::string_view name,
                                                               std::string_view /*member*/) {
    throw missing_library(Library::libarchive, name);
}

#else

#include <memory>
#include <new>

#include <archive.h>
#include <archive_entry.h>

namespace chromawalk::io {
namespace {

bool is_member(archive_entry* entry, std::string_view member) {
    const char* path = archive_entry_pathname(entry);  // null if the locale cannot spell it
    if (path == nullptr || archive_entry_filetype(entry) != AE_IFREG) return false;
    const std::string_view whole = path;
    return whole.substr(whole.rfind('/') + 1) == member;
}

}  // namespace

std::optional<std::string> read_archive_member(const std::string& path, std::string_view name,
                                               std::string_view member) {
    constexpr std::size_t block_bytes = 1U << 16;
    const std::unique_ptr<archive, int (*)(archive*)> reader(archive_read_new(), &archive_read_free);
    if (!reader) throw std::bad_alloc();
    const auto unreadable = [&] {
        const char* cause = archive_error_string(reader.get());
        return Error("{}: this is no whole archive: {} (download it again, or check the address)", name,
                     cause != nullptr ? cause : "it is damaged");
    };
    // Not all filters: libarchive runs other programs for some.
    for (const auto support :
         {archive_read_support_filter_gzip, archive_read_support_filter_bzip2, archive_read_support_filter_xz,
          archive_read_support_filter_zstd, archive_read_support_format_tar, archive_read_support_format_zip})
        support(reader.get());
    if (archive_read_open_filename(reader.get(), path.c_str(), block_bytes) != ARCHIVE_OK) throw unreadable();

    for (archive_entry* entry = nullptr;;) {
        const int status = archive_read_next_header(reader.get(), &entry);
        if (status == ARCHIVE_EOF) return std::nullopt;
        if (status != ARCHIVE_OK && status != ARCHIVE_WARN) throw unreadable();
        if (is_member(entry, member)) break;
    }
    std::string content;
    for (std::string block(block_bytes, '\0');;) {
        const la_ssize_t count = archive_read_data(reader.get(), block.data(), block.size());
        if (count < 0) throw unreadable();
        if (count == 0) return content;
        content.append(block, 0, count);
    }
}

}  // namespace chromawalk::io

#endif
