#include "chromawalk/io/index/kmc_header.hpp"

#include <algorithm>
#include <filesystem>
#include <fstream>
#include <utility>

#include "chromawalk/core/error.hpp"
#include "chromawalk/io/system/readable.hpp"

// PREFIX.kmc_pre: "KMCP", tables, [a map of signatures,] the header, the header's size, "KMCP".
// A table gives the number of the first k-mer with each prefix. Version 0 has one table; version 0x200 has
// one for each bin, then a word that ends the last, and the map.
// PREFIX.kmc_suf: "KMCS", a suffix and a count for each k-mer, "KMCS".
namespace chromawalk::io {
namespace {

class KmcFile {
public:
    KmcFile(std::string path, std::string_view mark) : path_(std::move(path)) {
        require_readable(path_);
        std::error_code failure;
        size_ = std::filesystem::file_size(path_, failure);
        expect(!failure && size_ >= 8, "it is cut off");
        file_.open(path_, std::ios::binary);
        for (const std::uint64_t offset : {std::uint64_t{0}, size_ - 4}) {
            const auto word = at(offset).next<std::uint32_t>();
            expect(std::string_view(reinterpret_cast<const char*>(&word), 4) == mark, "it is cut off");
        }
    }

    [[nodiscard]] std::uint64_t size() const { return size_; }

    KmcFile& at(std::uint64_t offset) {
        file_.seekg(static_cast<std::streamoff>(offset));
        return *this;
    }

    template <class Number>
    Number next() {
        Number value{};
        expect(file_.read(reinterpret_cast<char*>(&value), sizeof value).good(), "it cannot be read");
        return value;
    }

    void expect(bool holds, std::string_view cause) const {
        if (!holds)
            throw Error("{}: this is no whole KMC database: {} (copy it, or count again)", path_, cause);
    }

private:
    std::string path_;
    std::uint64_t size_ = 0;
    std::ifstream file_;
};

}  // namespace

std::optional<std::string> kmc_prefix(const std::string& path) {
    if (path.ends_with(".kmc_pre") || path.ends_with(".kmc_suf")) return path.substr(0, path.rfind('.'));
    std::error_code ignored;
    const bool is_prefix = !std::filesystem::is_regular_file(path, ignored) &&
                           std::filesystem::exists(path + ".kmc_pre", ignored);
    return is_prefix ? std::optional(path) : std::nullopt;
}

KmcHeader check_kmc_files(const std::string& prefix) {
    constexpr std::uint32_t binned_version = 0x200;
    constexpr std::uint32_t longest_prefix = 15;
    constexpr std::uint32_t longest_signature = 11;
    KmcFile file(prefix + ".kmc_pre", "KMCP");
    file.expect(file.size() >= 16, "it is cut off");
    const auto version = file.at(file.size() - 12).next<std::uint32_t>();
    file.expect(version == 0 || version == binned_version, "its version is unknown");
    const bool binned = version == binned_version;
    const auto header_bytes = file.next<std::uint32_t>();
    file.expect(header_bytes == (binned ? 68 : 64) && file.size() >= header_bytes + 12,
                "its header is damaged");

    const std::uint64_t body_bytes = file.size() - header_bytes - 12;
    const auto k = file.at(4 + body_bytes).next<std::uint32_t>();
    const auto mode = file.next<std::uint32_t>();
    const auto count_bytes = file.next<std::uint32_t>();
    const auto prefix_length = file.next<std::uint32_t>();
    const auto signature_length = binned ? file.next<std::uint32_t>() : 0;
    file.next<std::uint64_t>();  // the least and the greatest count
    const auto kmers = file.next<std::uint64_t>();
    const auto one_strand = file.next<std::uint8_t>();
    file.expect(one_strand <= 1 && mode == 0 && count_bytes <= 8 && prefix_length > 0 &&
                    prefix_length <= std::min(k, longest_prefix) && (k - prefix_length) % 4 == 0 &&
                    signature_length <= longest_signature,
                "its header is damaged");

    const std::uint64_t table_bytes = std::uint64_t{8} << 2 * prefix_length;
    const std::uint64_t other_bytes = binned ? 8 + 4 * ((std::uint64_t{1} << 2 * signature_length) + 1) : 0;
    file.expect(binned ? body_bytes > other_bytes && (body_bytes - other_bytes) % table_bytes == 0
                       : body_bytes == table_bytes,
                "its size does not fit its header");
    auto first = file.at(4).next<std::uint64_t>();
    file.expect(first == 0, "its table is damaged");
    for (std::uint64_t left = (body_bytes - other_bytes) / 8 - (binned ? 0 : 1); left > 0; --left) {
        const std::uint64_t before = std::exchange(first, file.next<std::uint64_t>());
        file.expect(before <= first, "its table is damaged");
    }
    file.expect(binned ? first == kmers : first <= kmers, "its table is damaged");

    const KmcFile suffixes(prefix + ".kmc_suf", "KMCS");
    const std::uint64_t record_bytes = (k - prefix_length) / 4 + count_bytes;
    const std::uint64_t bytes = suffixes.size() - 8;
    suffixes.expect(record_bytes == 0 ? bytes == 0 && kmers <= table_bytes / 8
                                      : bytes % record_bytes == 0 && bytes / record_bytes == kmers,
                    "its two files do not belong together");
    return {k, prefix_length, first};
}

}  // namespace chromawalk::io
