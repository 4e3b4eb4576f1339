#pragma once

#include <cstddef>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "chromawalk/core/bits/bit_string.hpp"
#include "chromawalk/core/error.hpp"
#include "chromawalk/io/store/dataset.hpp"

namespace chromawalk::io {

/// Reads one of our HDF5 files, from any thread. Whole datasets are verified as they are read; for parts,
/// PagedDataset does that.
class StoreReader {
public:
    /// Throws unless the file has `format`, in a version that this program knows.
    StoreReader(std::string path, Format format);

    /// Whether `path` is a regular file that starts like an HDF5 file.
    [[nodiscard]] static bool is_hdf5(const std::string& path);

    [[nodiscard]] const std::string& path() const { return path_; }
    [[nodiscard]] std::uint64_t file_bytes() const { return file_bytes_; }
    [[nodiscard]] std::uint64_t number(const std::string& attribute) const;
    [[nodiscard]] std::string text(const std::string& attribute) const;

    [[nodiscard]] const std::vector<Dataset>& datasets() const { return datasets_; }
    [[nodiscard]] bool has(std::string_view name) const;
    [[nodiscard]] const Dataset& dataset(std::string_view name) const;

    /// Fills `out` from byte `offset` on; both must be multiples of the element size.
    void read_bytes(std::string_view name, std::uint64_t offset, std::span<std::byte> out) const;

    template <class T>
    [[nodiscard]] std::vector<T> read(std::string_view name, Range elements) const {
        std::vector<T> values(elements.size());
        read_bytes(name, elements.begin * sizeof(T), std::as_writable_bytes(std::span(values)));
        return values;
    }

    template <class T>
    [[nodiscard]] std::vector<T> read(std::string_view name) const {
        std::vector<T> values = read<T>(name, {0, dataset(name).bytes() / sizeof(T)});
        verify(name, std::as_bytes(std::span(values)));
        return values;
    }

    [[nodiscard]] bits::BitString read_bits(std::string_view name, Range range) const;
    [[nodiscard]] bits::BitString read_bits(std::string_view name) const;

    /// A dataset of bytes in which a zero ends each string.
    [[nodiscard]] std::vector<std::string> read_strings(std::string_view name) const;

    /// The checksum_share of one of `parts` pieces of a dataset, read through a small buffer.
    [[nodiscard]] std::uint32_t checksum_of_part(std::string_view name, unsigned part, unsigned parts) const;

    [[nodiscard]] Error fails_checksum(std::string_view name) const;
    [[nodiscard]] Error damaged(std::string_view cause) const;

    /// Runs code that knows no files on this file's content, and reports an Inconsistent as damage to the
    /// file.
    template <class Run>
    decltype(auto) with_context(Run run) const {
        try {
            return run();
        } catch (const Inconsistent& error) {
            throw damaged(error.what());
        }
    }

private:
    struct Handles;

    void open();
    void list_datasets();
    void verify(std::string_view name, std::span<const std::byte> all) const;

    std::string path_;
    std::uint64_t file_bytes_ = 0;
    std::shared_ptr<Handles> handles_;
    std::vector<Dataset> datasets_;
};

}  // namespace chromawalk::io
