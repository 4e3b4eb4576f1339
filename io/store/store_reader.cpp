#include "chromawalk/io/store/store_reader.hpp"

#include <algorithm>
#include <filesystem>
#include <fstream>
#include <optional>

#include "chromawalk/io/store/checksum.hpp"
#include "chromawalk/io/store/format_name.hpp"
#include "chromawalk/io/store/hdf5.hpp"
#include "chromawalk/io/store/pages.hpp"
#include "chromawalk/io/system/readable.hpp"
#include "chromawalk/io/text/compression.hpp"

namespace chromawalk::io {
namespace {

using hdf5::Handle;

Handle open_scalar(hid_t object, const std::string& name) {
    Handle attribute(H5Aopen(object, name.c_str(), H5P_DEFAULT));
    const Handle space(H5Aget_space(*attribute));
    return H5Sget_simple_extent_npoints(*space) == 1 ? std::move(attribute) : Handle();
}

std::optional<std::uint64_t> number_of(hid_t object, const std::string& name) {
    std::uint64_t value = 0;
    if (H5Aread(*open_scalar(object, name), H5T_NATIVE_UINT64, &value) < 0) return std::nullopt;
    return value;
}

std::optional<std::string> text_of(hid_t object, const std::string& name) {
    const Handle attribute = open_scalar(object, name);
    const Handle type(H5Aget_type(*attribute));
    if (H5Tget_class(*type) != H5T_STRING || H5Tis_variable_str(*type) != 0) return std::nullopt;
    std::string value(H5Tget_size(*type), '\0');
    if (H5Aread(*attribute, *type, value.data()) < 0) return std::nullopt;
    return value.substr(0, value.find('\0'));
}

/// Why the readable `path` is no HDF5 file.
Error not_stored(const std::string& path) {
    if (!std::filesystem::is_regular_file(path))
        return Error("{}: a stored file cannot be read from a pipe or a device (give the file's own path)",
                     path);
    if (decompressed(ByteStream(path)).peek(hdf5_magic.size()).starts_with(hdf5_magic))
        return Error("{}: a stored file cannot be read while it is compressed (unpack it first)", path);
    return Error("{}: not a file that chromawalk stored (are the arguments in order?)", path);
}

}  // namespace

std::string first_bytes(const std::string& path, std::size_t count) {
    std::error_code ignored;
    if (!std::filesystem::is_regular_file(path, ignored)) return "";
    std::string head(count, '\0');
    std::ifstream file(path, std::ios::binary);
    head.resize(file.read(head.data(), std::ssize(head)).gcount());
    return head;
}

std::optional<std::string> stored_format_name(const std::string& path) {
    if (!StoreReader::is_hdf5(path)) return std::nullopt;
    const auto held = hdf5::lock();
    return text_of(*hdf5::open_to_read(path), "format");
}

struct StoreReader::Handles {
    Handle file;
    std::vector<Handle> datasets;
};

StoreReader::StoreReader(std::string path, Format format)
    : path_(std::move(path)), handles_(std::make_shared<Handles>()) {
    const auto held = hdf5::lock();
    open();
    const std::optional<std::string> name = text_of(*handles_->file, "format");
    if (!name) throw Error("{}: this HDF5 file is not a {} file, or it is damaged", path_, format.name);
    if (*name != format.name) throw Error("{}: this is a {} file, not a {} file", path_, *name, format.name);
    if (const std::uint64_t version = number("format_version"); version > format.version) {
        throw Error("{}: format version {} is newer than this program's {} (use chromawalk {} or later)",
                    path_, version, format.version, text("program_version"));
    }
    list_datasets();
}

bool StoreReader::is_hdf5(const std::string& path) {
    return first_bytes(path, hdf5_magic.size()) == hdf5_magic;
}

void StoreReader::open() {
    if (path_ == "-") throw Error("a stored file cannot be read from standard input (give its path)");
    require_readable(path_);
    if (!is_hdf5(path_)) throw not_stored(path_);
    file_bytes_ = std::filesystem::file_size(path_);
    handles_->file = hdf5::open_to_read(path_);
    if (!handles_->file.valid()) throw damaged("HDF5 cannot open it; is it cut off?");
}

void StoreReader::list_datasets() {
    std::vector<std::string> names;
    const auto collect = [](hid_t, const char* name, const H5L_info_t*, void* list) {
        static_cast<std::vector<std::string>*>(list)->emplace_back(name);
        return herr_t{0};
    };
    // Asked to sort the names, HDF5 1.10 crashes on a damaged group.
    if (H5Lvisit(*handles_->file, H5_INDEX_NAME, H5_ITER_NATIVE, collect, &names) < 0) {
        throw damaged("its list of datasets cannot be read");
    }
    std::ranges::sort(names);
    for (const std::string& name : names) {
        Handle object(H5Oopen(*handles_->file, name.c_str(), H5P_DEFAULT));
        if (!object.valid()) throw damaged(fmt::format("/{} cannot be opened", name));
        const std::optional<std::uint64_t> bits = number_of(*object, "bits");
        const std::optional<std::uint64_t> checksum = number_of(*object, "crc32");
        if (!bits || !checksum) continue;  // a group, or something that a user added

        const Handle type(H5Dget_type(*object));
        const Dataset dataset{name, static_cast<unsigned>(H5Tget_size(*type)), *bits,
                              static_cast<std::uint32_t>(*checksum), H5Tget_class(*type) == H5T_FLOAT};
        const hssize_t elements = H5Sget_simple_extent_npoints(*Handle(H5Dget_space(*object)));
        if (dataset.element_bytes == 0 || std::cmp_not_equal(elements, dataset.elements())) {
            throw damaged(fmt::format("/{} has the wrong size", name));
        }
        datasets_.push_back(dataset);
        handles_->datasets.push_back(std::move(object));
    }
}

std::uint64_t StoreReader::number(const std::string& attribute) const {
    const auto held = hdf5::lock();
    if (const std::optional<std::uint64_t> value = number_of(*handles_->file, attribute)) return *value;
    throw damaged(fmt::format("attribute {} cannot be read", attribute));
}

std::string StoreReader::text(const std::string& attribute) const {
    const auto held = hdf5::lock();
    if (std::optional<std::string> value = text_of(*handles_->file, attribute)) return std::move(*value);
    throw damaged(fmt::format("attribute {} cannot be read", attribute));
}

bool StoreReader::has(std::string_view name) const {
    return std::ranges::find(datasets_, name, &Dataset::name) != datasets_.end();
}

const Dataset& StoreReader::dataset(std::string_view name) const {
    const auto found = std::ranges::find(datasets_, name, &Dataset::name);
    if (found == datasets_.end()) throw damaged(fmt::format("/{} is missing", name));
    return *found;
}

void StoreReader::read_bytes(std::string_view name, std::uint64_t offset, std::span<std::byte> out) const {
    const Dataset& source = dataset(name);
    const hid_t id = *handles_->datasets[&source - datasets_.data()];
    const auto transfer = [&](hid_t memory, hid_t file, std::uint64_t first) {
        // In the stored type, so that nothing is converted.
        return H5Dread(id, *Handle(H5Dget_type(id)), memory, file, H5P_DEFAULT, &out[first]);
    };
    const auto held = hdf5::lock();
    if (!hdf5::in_pieces(id, source.element_bytes, {offset, offset + out.size()}, transfer)) {
        throw damaged(fmt::format("/{} cannot be read", name));
    }
}

bits::BitString StoreReader::read_bits(std::string_view name, Range range) const {
    const std::uint64_t skipped = range.begin % 64;
    bits::BitString words(64 * divide_up(skipped + range.size(), 64));
    read_bytes(name, range.begin / 64 * 8, std::as_writable_bytes(words.words()));
    return words.slice({skipped, skipped + range.size()});
}

bits::BitString StoreReader::read_bits(std::string_view name) const {
    bits::BitString bits(dataset(name).bits);
    read_bytes(name, 0, std::as_writable_bytes(bits.words()));
    verify(name, std::as_bytes(bits.words()));
    return bits;
}

std::vector<std::string> StoreReader::read_strings(std::string_view name) const {
    const std::vector<char> bytes = read<char>(name);
    std::vector<std::string> strings;
    strings.reserve(std::ranges::count(bytes, '\0'));
    for (auto begin = bytes.begin(), end = begin; (end = std::find(begin, bytes.end(), '\0')) != bytes.end();
         begin = end + 1) {
        strings.emplace_back(begin, end);
    }
    return strings;
}

std::uint32_t StoreReader::checksum_of_part(std::string_view name, unsigned part, unsigned parts) const {
    constexpr std::uint64_t block_bytes = 1U << 20;
    const Range all{0, dataset(name).bytes()};
    const Range pages = Range{0, divide_up(all.size(), Page::bytes)}.part(part, parts);
    const Range own{std::min(pages.begin * Page::bytes, all.end), std::min(pages.end * Page::bytes, all.end)};
    std::uint32_t checksum = 0;
    std::vector<std::byte> buffer;
    for (std::uint64_t index = 0; index < divide_up(own.size(), block_bytes); ++index) {
        const Range block = own.block(index, block_bytes);
        buffer.resize(block.size());
        read_bytes(name, block.begin, buffer);
        checksum ^= checksum_share(buffer, all.end - block.end);
    }
    return checksum;
}

Error StoreReader::fails_checksum(std::string_view name) const {
    return damaged(fmt::format("/{} fails its checksum", name));
}

void StoreReader::verify(std::string_view name, std::span<const std::byte> all) const {
    if (checksum_share(all) != dataset(name).checksum) throw fails_checksum(name);
}

Error StoreReader::damaged(std::string_view cause) const {
    return Error("{}: the file is damaged: {} (copy or build it again)", path_, cause);
}

}  // namespace chromawalk::io
